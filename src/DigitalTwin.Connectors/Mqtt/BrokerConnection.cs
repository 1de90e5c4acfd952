using MQTTnet;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace DigitalTwin.Connectors.Mqtt;

/// <summary>One connection to the broker, from login until it ends. The next is a new object, so nothing pending carries over.</summary>
internal sealed class BrokerConnection : IDisposable
{
    private const int MostInFlight = 100;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly MqttOptions _options;
    private readonly MqttClient _client;
    private readonly CancellationTokenSource _ended = new();
    private readonly TaskCompletionSource<MqttClientDisconnectedEventArgs> _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private MqttClientConnectResult? _welcome;
    private SemaphoreSlim _window = new(1);

    private BrokerConnection(MqttOptions options, Action<Delivery> receive, TimeProvider time)
    {
        _options = options;
        _client = new MqttClient(new Inlet(this, receive, time), MqttNetNullLogger.Instance);
        _client.DisconnectedAsync += end =>
        {
            _closed.TrySetResult(end);
            return _ended.CancelAsync();
        };
    }

    /// <summary>Whether the broker had kept nothing for this client id. A message that comes before its answer is known was kept.</summary>
    public bool IsNewSession => _welcome is { IsSessionPresent: false };

    public bool IsOpen => !_ended.IsCancellationRequested;

    public Task<MqttClientDisconnectedEventArgs> Closed => _closed.Task;

    /// <summary>Whether this is one of the ways in which MQTTnet reports a connection that has ended.</summary>
    public static bool IsLoss(Exception failure) =>
        failure is MqttCommunicationException or OperationCanceledException or ObjectDisposedException or InvalidOperationException;

    /// <param name="receive">Must not block or throw. Messages kept by the broker arrive before this method returns.</param>
    /// <param name="will">Given only by the worker, whose session lasts.</param>
    public static async Task<BrokerConnection> OpenAsync(
        MqttOptions options, Action<Delivery> receive, OutgoingMessage? will, TimeProvider time, CancellationToken cancellation)
    {
        var connection = new BrokerConnection(options, receive, time);
        var trust = new BrokerTrust(options);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(Patience);
        try
        {
            var welcome = connection._welcome = await connection._client.ConnectAsync(ClientSettings.Build(options, trust, will), patience.Token);
            connection._window = new SemaphoreSlim(Math.Clamp(welcome.ReceiveMaximum ?? MostInFlight, (ushort)1, (ushort)MostInFlight));
            return welcome.ResultCode == MqttClientConnectResultCode.Success ? connection : throw ConnectFailures.Refused(options, welcome.ResultCode);
        }
        catch (Exception failure)
        {
            connection.Dispose();
            cancellation.ThrowIfCancellationRequested();
            var cause = patience.IsCancellationRequested ? new OperationCanceledException() : failure;
            throw failure as DeliveryException ?? ConnectFailures.Failed(options, trust, cause);
        }
    }

    public async Task SubscribeAsync(IEnumerable<string> filters, CancellationToken cancellation)
    {
        var request = new MqttClientSubscribeOptionsBuilder();
        filters.ToList().ForEach(filter => request.WithTopicFilter(filter, MqttQualityOfServiceLevel.AtLeastOnce));
        var result = await WhileOpenAsync(token => _client.SubscribeAsync(request.Build(), token), cancellation);
        if (result.Items.FirstOrDefault(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2) is { } denied)
        {
            throw new DeliveryException(
                $"The broker at {_options} refused the subscription to {denied.TopicFilter.Topic}: {denied.ResultCode}. Check this user's access rights.");
        }
    }

    public Task UnsubscribeAsync(string filter, CancellationToken cancellation) =>
        WhileOpenAsync(token => _client.UnsubscribeAsync(filter, token), cancellation);

    /// <summary>Sends the messages in order at QoS 1, several at a time, and waits until the broker has answered them all.</summary>
    /// <returns>The messages that it denied, with its reason.</returns>
    public Task<List<(OutgoingMessage Message, string Reason)>> PublishAsync(
        IReadOnlyList<OutgoingMessage> messages, CancellationToken cancellation) => WhileOpenAsync(
        async token =>
        {
            var sent = new List<Task<MqttClientPublishResult>>(messages.Count);
            foreach (var message in messages)
            {
                await _window.WaitAsync(token);
                sent.Add(SendAsync(message, token));
            }

            var results = await Task.WhenAll(sent);
            return messages.Zip(results).Where(pair => !pair.Second.IsSuccess).Select(pair => (pair.First, pair.Second.ReasonCode.ToString())).ToList();
        },
        cancellation);

    /// <summary>Sends at QoS 0, as Sparkplug wants for commands.</summary>
    public Task CommandAsync(OutgoingMessage message, CancellationToken cancellation) =>
        WhileOpenAsync(token => _client.PublishBinaryAsync(message.Topic, message.Payload, cancellationToken: token), cancellation);

    /// <summary>Says goodbye, so that the broker does not send the will.</summary>
    public Task CloseAsync() => _client.TryDisconnectAsync();

    public void Dispose()
    {
        _ended.Cancel();
        _client.Dispose();
    }

    private async Task<MqttClientPublishResult> SendAsync(OutgoingMessage message, CancellationToken cancellation)
    {
        try
        {
            return await _client.PublishAsync(
                new MqttApplicationMessage
                {
                    Topic = message.Topic,
                    PayloadSegment = message.Payload,
                    QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
                    Retain = message.Retain && _welcome!.RetainAvailable,
                },
                cancellation);
        }
        finally
        {
            _window.Release();
        }
    }

    private async Task<T> WhileOpenAsync<T>(Func<CancellationToken, Task<T>> request, CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _ended.Token);
        try
        {
            return await request(either.Token);
        }
        catch (Exception lost) when (IsLoss(lost))
        {
            cancellation.ThrowIfCancellationRequested();
            throw new DeliveryException($"The connection to the broker at {_options} was lost.");
        }
    }
}
