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

/// <summary>What the plain numbers in a log's column of times are.</summary>
internal enum TimeCount
{
    /// <summary>The running time since the unit was new, as on a meter.</summary>
    Cumulative,

    /// <summary>The running time since the row before.</summary>
    Gaps,

    /// <summary>The running time since the last PM or replacement.</summary>
    SinceRenewal,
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

    /// <summary>Tests that a row must pass, each written COLUMN=VALUE or COLUMN!=VALUE.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>The columns whose values sort the rows into groups that are fitted apart.</summary>
    public IReadOnlyList<string> By { get; init; } = [];

    /// <summary>The plant's own codes, each written CODE=KIND.</summary>
    public IReadOnlyList<string> Events { get; init; } = [];

    /// <summary>The date or running time from which failures were recorded, or "first" for each unit's first row.</summary>
    public string? Start { get; init; }

    /// <summary>The date or running time up to which failures were recorded.</summary>
    public string? End { get; init; }

    /// <summary>The running time in a day of the calendar, where times are dates.</summary>
    public double? HoursPerDay { get; init; }

    public TimeCount? Times { get; init; }

    /// <summary>Further logs, in which every row is a replacement.</summary>
    public IReadOnlyList<string> ReplacementFiles { get; init; } = [];

    /// <summary>Further logs, in which every row is a PM.</summary>
    public IReadOnlyList<string> PmFiles { get; init; } = [];

    public bool KeepDuplicates { get; init; }

    /// <summary>A unit whose times start again is one life, read several times over.</summary>
    public bool OneLifePerUnit { get; init; }
}
