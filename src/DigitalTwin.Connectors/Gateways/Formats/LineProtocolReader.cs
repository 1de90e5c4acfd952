using System.Text;

namespace DigitalTwin.Connectors.Gateways.Formats;

/// <summary>Reads <c>measurement,tag=value field=1.5,other="text" time</c>. A bad line is reported and the rest are read.</summary>
internal sealed class LineProtocolReader(string text)
{
    private const int MostFaults = 10;

    private int _position;
    private string? _fault;

    private char Next => _position < text.Length ? text[_position] : '\n';

    public (List<Metric> Metrics, List<string> Faults) ReadAll()
    {
        List<Metric> metrics = [];
        List<string> faults = [];
        for (var line = 1; _position < text.Length; line++)
        {
            _fault = null;
            SkipSpaces();
            if (Next is not ('#' or '\n') && ReadMetric() is var metric && _fault is null)
            {
                metrics.Add(metric);
            }
            else if (_fault is not null && faults.Count < MostFaults)
            {
                faults.Add($"Line {line} is not line protocol: {_fault}.");
            }

            _position = _position < text.Length && text.IndexOf('\n', _position) is var end and >= 0 ? end + 1 : text.Length;
        }

        return (metrics, faults);
    }

    private Metric ReadMetric()
    {
        var metric = new Metric(Word(", "), [], [], default);
        while (_fault is null && Take(','))
        {
            metric.Tags.Add((Key(), Word(", ")));
        }

        SkipSpaces();
        do
        {
            metric.Fields.Add((Key(), Take('"') ? Quoted() : Plain(Word(", "))));
        }
        while (_fault is null && Take(','));

        SkipSpaces();
        var time = Next == '\n' ? null : Word(" ");
        SkipSpaces();
        _fault ??= Next == '\n' && (time is null || long.TryParse(time, out _)) ? null : "the fields must be followed by a whole-number time, or nothing";
        return metric with { Time = new FieldValue(time) };
    }

    private string Key()
    {
        var key = Word("=, ");
        _fault ??= Take('=') && key.Length > 0 ? null : "a key=value pair was expected";
        return key;
    }

    private FieldValue Plain(string word)
    {
        if (word.ToLowerInvariant() is "t" or "true" or "f" or "false")
        {
            return new FieldValue(word[0] is 't' or 'T');
        }

        var number = new FieldValue(word is [_, .., 'i' or 'u'] ? word[..^1] : word).Number;
        _fault ??= number is null ? $"{Core.Spelling.Quote(word)} is not a value" : null;
        return new FieldValue(number);
    }

    private FieldValue Quoted()
    {
        var value = new StringBuilder();
        while (_position < text.Length && Next != '"')
        {
            _position += Next == '\\' && _position + 1 < text.Length && text[_position + 1] is '"' or '\\' ? 1 : 0;
            value.Append(text[_position++]);
        }

        _fault ??= Take('"') ? null : "a quotation mark is not closed";
        return new FieldValue(value.ToString());
    }

    private string Word(string stops)
    {
        var word = new StringBuilder();
        while (Next is not ('\n' or '\r') && !stops.Contains(Next, StringComparison.Ordinal))
        {
            _position += Next == '\\' && _position + 1 < text.Length && text[_position + 1] is ',' or '=' or ' ' ? 1 : 0;
            word.Append(text[_position++]);
        }

        return word.ToString();
    }

    private bool Take(char expected)
    {
        var isThere = Next == expected;
        _position += isThere ? 1 : 0;
        return isThere;
    }

    private void SkipSpaces()
    {
        while (Next is ' ' or '\t' or '\r')
        {
            _position++;
        }
    }
}
