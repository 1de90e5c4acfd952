using System.Threading.Channels;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>Tells a stage that the store has work for it. Rings that come while it is busy count as one.</summary>
internal sealed class Doorbell
{
    private readonly Channel<bool> _rung = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    public void Ring() => _rung.Writer.TryWrite(true);

    public async Task WaitAsync(CancellationToken cancellation) => await _rung.Reader.ReadAsync(cancellation);
}

/// <summary>The stages share nothing but the store, which is their queue, and these.</summary>
internal sealed class Doorbells
{
    public Doorbell Twins { get; } = new();

    public Doorbell Mqtt { get; } = new();

    public Doorbell Influx { get; } = new();

    public void RingAll()
    {
        Twins.Ring();
        Mqtt.Ring();
        Influx.Ring();
    }
}
