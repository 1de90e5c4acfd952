using System.Threading.Channels;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>Tells a stage that the store has work for it. It resets itself, and signals that come while the stage is busy count as one.</summary>
internal sealed class StageSignal
{
    private readonly Channel<bool> _pending = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    public void Set() => _pending.Writer.TryWrite(true);

    public async Task WaitAsync(CancellationToken cancellation) => await _pending.Reader.ReadAsync(cancellation);
}

/// <summary>The stages share nothing but the store, which is their queue, and these.</summary>
internal sealed class StageSignals
{
    public StageSignal Twins { get; } = new();

    public StageSignal Mqtt { get; } = new();

    public StageSignal Influx { get; } = new();

    public StageSignal Webhooks { get; } = new();

    public void SetAll()
    {
        Twins.Set();
        Mqtt.Set();
        Influx.Set();
        Webhooks.Set();
    }
}
