using System.Text.Json;
using System.Threading.Channels;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Core.Twins;
using DigitalTwin.Worker.Configuration;
using MQTTnet;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>Keeps the worker connected and subscribed. MQTTnet never reconnects by itself.</summary>
internal sealed class BrokerLink(
    LiveConfiguration configuration, Store store, Retry retry, WorkerHealth health, Doorbells bells, TimeProvider time, ILogger<BrokerLink> log)
{
    /// <summary>A connection that the broker ends sooner than this, twice running, points to a second client with the same id.</summary>
    private static readonly TimeSpan ShortLived = TimeSpan.FromSeconds(15);

    private readonly MqttOptions _options = configuration.Current.Mqtt;

    /// <summary>Bounded by each connection's <see cref="ReceiveGate"/>.</summary>
    private readonly Channel<Delivery> _deliveries = Channel.CreateUnbounded<Delivery>();
    private readonly Doorbell _reconfigured = new();
    private volatile Session? _session;
    private int _ejections;

    public ChannelReader<Delivery> Deliveries => _deliveries.Reader;

    /// <summary>Null while the worker is not connected and subscribed.</summary>
    public BrokerConnection? Connection => _session?.Connection;

    public DateTimeOffset? ConnectedSince => _session?.Since;

    public static byte[] StatusPayload(bool online) => JsonSerializer.SerializeToUtf8Bytes(new { Online = online, Advice.Schema }, Json.Output);

    /// <summary>Ends <see cref="Deliveries"/>. Later messages are not acknowledged, so they stay with the broker.</summary>
    public void StopReceiving() => _deliveries.Writer.TryComplete();

    public async Task RunAsync(CancellationToken stop)
    {
        configuration.Changed += _reconfigured.Ring;
        var connecting = retry.For(Part.Broker);
        while (true)
        {
            using var connection = await connecting.ExecuteAsync(ConnectAsync, stop);
            _session = new Session(connection, time.GetUtcNow());
            bells.Mqtt.Ring();
            try
            {
                await StayAsync(connection, stop);
            }
            finally
            {
                var since = _session.Since;
                _session = null;
                await (stop.IsCancellationRequested ? SayGoodbyeAsync(connection) : NoteLossAsync(connection, since));
            }
        }
    }

    private OutgoingMessage Status(bool online) => new($"{_options.OutputPrefix}/status", StatusPayload(online), Retain: true);

    private async ValueTask<BrokerConnection> ConnectAsync(CancellationToken stop)
    {
        // Each connection has a full allowance of messages, so the last one's must be stored first.
        while (Deliveries.Count > 0)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(50), time, stop);
        }

        await Task.Delay(TimeSpan.FromSeconds(Math.Min(_ejections, 5) / 2.0), time, stop);
        var connection = await BrokerConnection.OpenAsync(_options, delivery => _deliveries.Writer.TryWrite(delivery), Status(online: false), time, stop);
        try
        {
            await SubscribeAsync(connection, stop);
            if (connection.IsNewSession)
            {
                store.MqttOutbox.RepeatRetained(machine => configuration.Machines.Find(machine) is not null);
            }

            await connection.PublishAsync([Status(online: true)], stop);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private async Task SubscribeAsync(BrokerConnection connection, CancellationToken stop)
    {
        // Old filters stay in a lasting session, and would deliver twice where they overlap the new.
        var (filters, before) = (configuration.Decoder.Filters, store.Marks.Subscriptions);
        if (filters.Except(before).Any())
        {
            store.Marks.Subscriptions = [.. before.Union(filters)];
        }

        await connection.SubscribeAsync(filters, stop);
        foreach (var stale in before.Except(filters))
        {
            await connection.UnsubscribeAsync(stale, stop);
        }

        if (before.Except(filters).Any())
        {
            store.Marks.Subscriptions = filters;
        }

        log.Connected(_options, filters);
    }

    private async Task StayAsync(BrokerConnection connection, CancellationToken stop)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            while (await Task.WhenAny(connection.Closed, _reconfigured.WaitAsync(ended.Token)) != connection.Closed)
            {
                stop.ThrowIfCancellationRequested();
                if (!configuration.Decoder.Filters.ToHashSet().SetEquals(store.Marks.Subscriptions))
                {
                    await SubscribeAsync(connection, stop);
                }
            }
        }
        catch (IOException)
        {
            // Connecting again subscribes again, and reports the cause if it lasts.
        }
        finally
        {
            await ended.CancelAsync();
        }
    }

    private async Task NoteLossAsync(BrokerConnection connection, DateTimeOffset since)
    {
        var isTakenOver = connection.Closed.IsCompleted && (await connection.Closed).Reason == MqttClientDisconnectReason.SessionTakenOver;
        _ejections = isTakenOver || time.GetUtcNow() - since < ShortLived ? _ejections + 1 : 0;
        health.Report(Part.Broker, isTakenOver || _ejections > 1
            ? ConnectFailures.Ejected(_options).Message
            : $"The connection to the broker at {_options} was lost. The worker keeps trying, and the broker keeps its messages meanwhile.");
    }

    private async Task SayGoodbyeAsync(BrokerConnection connection)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2), time);
        try
        {
            await connection.PublishAsync([Status(online: false)], patience.Token);
            await connection.CloseAsync();
        }
        catch (Exception unsent) when (unsent is IOException or OperationCanceledException)
        {
            // The broker sends the will instead.
        }
    }

    private sealed record Session(BrokerConnection Connection, DateTimeOffset Since);
}
