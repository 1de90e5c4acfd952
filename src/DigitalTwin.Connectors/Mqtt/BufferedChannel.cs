using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;

namespace DigitalTwin.Connectors.Mqtt;

/// <summary>
/// Buffers MQTTnet's socket both ways. It makes three system calls to read each message and one to acknowledge it,
/// which is most of a subscriber's work. Nothing waits for a buffer to fill: what gathers during one write goes out in the next.
/// </summary>
internal sealed class BufferedChannel(IMqttChannel inner) : IMqttChannel
{
    private const int Size = 64 << 10;

    private readonly byte[] _incoming = new byte[Size];
    private readonly Lock _turn = new();
    private (int Start, int End) _unread;
    private ArrayBufferWriter<byte> _gathering = new(), _spare = new();
    private Task _writing = Task.CompletedTask;
    private bool _isWriting;

    public X509Certificate2 ClientCertificate => inner.ClientCertificate;

    public EndPoint RemoteEndPoint => inner.RemoteEndPoint;

    public EndPoint LocalEndPoint => inner.LocalEndPoint;

    public bool IsSecureConnection => inner.IsSecureConnection;

    public Task ConnectAsync(CancellationToken cancellationToken) => inner.ConnectAsync(cancellationToken);

    public async Task DisconnectAsync(CancellationToken cancellationToken)
    {
        await _writing.WaitAsync(TimeSpan.FromSeconds(1), cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await inner.DisconnectAsync(cancellationToken);
    }

    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        if (_unread.Start == _unread.End)
        {
            _unread = (0, await inner.ReadAsync(_incoming, 0, Size, cancellationToken));
        }

        var taken = Math.Min(count, _unread.End - _unread.Start);
        _incoming.AsSpan(_unread.Start, taken).CopyTo(buffer.AsSpan(offset));
        _unread.Start += taken;
        return taken;
    }

    /// <summary>Returns before the bytes are sent, unless many are waiting. A failure is thrown from the next call.</summary>
    public Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken)
    {
        lock (_turn)
        {
            if (_writing.IsFaulted)
            {
                return _writing;
            }

            buffer.CopyTo(_gathering.GetSpan((int)buffer.Length));
            _gathering.Advance((int)buffer.Length);
            _writing = _isWriting ? _writing : Task.Run(WriteGatheredAsync, CancellationToken.None);
            _isWriting = true;
            return _gathering.WrittenCount < Size ? Task.CompletedTask : _writing.WaitAsync(cancellationToken);
        }
    }

    public void Dispose() => inner.Dispose();

    private async Task WriteGatheredAsync()
    {
        while (TakeGathered() is { IsEmpty: false } bytes)
        {
            await inner.WriteAsync(new ReadOnlySequence<byte>(bytes), isEndOfPacket: true, CancellationToken.None);
        }
    }

    private ReadOnlyMemory<byte> TakeGathered()
    {
        lock (_turn)
        {
            _spare.ResetWrittenCount();
            (_gathering, _spare) = (_spare, _gathering);
            _isWriting = _spare.WrittenCount > 0;
            return _spare.WrittenMemory;
        }
    }
}
