namespace DigitalTwin.Connectors.Files;

internal enum DecimalMark
{
    Point,
    Comma,
}

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>What the user has said about a history file. Whatever is left out is worked out from the file.</summary>
internal sealed record HistoryFileOptions
{
    public string? Encoding { get; init; }

    public string? Separator { get; init; }

    public string? Sheet { get; init; }

    /// <summary>The line of the column names, counted from 1; 0 where there are none.</summary>
    public int? HeaderLine { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>The unit into which dates and clock times are turned. Plain numbers are never converted.</summary>
    public string TimeUnit { get; init; } = "hour";

    /// <summary>By the name of a role, the user's choice of its columns: names, patterns or positions.</summary>
    public IReadOnlyDictionary<string, string[]> Columns { get; init; } = new Dictionary<string, string[]>();

    /// <summary>Names or patterns of the units to keep; empty keeps all.</summary>
    public IReadOnlyList<string> Units { get; init; } = [];

    public bool SkipBadRows { get; init; }
}
