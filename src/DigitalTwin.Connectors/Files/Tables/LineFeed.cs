namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Hands lines to a parser as they are made, so that the whole text is never in memory.</summary>
internal sealed class LineFeed(IEnumerator<string> lines) : TextReader
{
    private ReadOnlyMemory<char> _rest;

    public override int Read(char[] buffer, int index, int count)
    {
        var free = buffer.AsSpan(index, count);
        while (!free.IsEmpty && (!_rest.IsEmpty || Next()))
        {
            var length = Math.Min(free.Length, _rest.Length);
            _rest.Span[..length].CopyTo(free);
            free = free[length..];
            _rest = _rest[length..];
        }

        return count - free.Length;
    }

    private bool Next()
    {
        _rest = lines.MoveNext() ? (lines.Current + '\n').AsMemory() : default;
        return !_rest.IsEmpty;
    }
}
