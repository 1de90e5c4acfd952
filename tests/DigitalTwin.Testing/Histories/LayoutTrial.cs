using DigitalTwin.Connectors.Files;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Connectors.Files.Histories.Lives;
using DigitalTwin.Connectors.Files.Histories.Logs;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Testing.Histories;

internal enum LayoutResult
{
    SameFit,
    Question,
    WrongFit,
}

/// <summary>Writes one simulated history in a random layout, reads it with no flags, and compares the fit with that of the history itself.</summary>
internal static class LayoutTrial
{
    private static readonly DateTime Origin = new(2021, 1, 4);

    /// <summary>Whole days, so that they can be written as dates too.</summary>
    private static readonly (int Days, bool Failed)[] Parts =
    [
        .. Draws(1).Take(40).Select(draw => 5 * (int)Math.Ceiling(30 * Math.Sqrt(draw)))
            .Zip(Draws(2), (days, draw) => (Days: days, Limit: 5 * (int)Math.Ceiling(10 + (40 * draw))))
            .Select(part => (Math.Min(part.Days, part.Limit), part.Days <= part.Limit)),
    ];

    /// <summary>Kinds: 0 a failure, 1 a PM, 2 the end.</summary>
    private static readonly (int Unit, int Day, int Kind)[] Events =
    [
        .. Enumerable.Range(1, 4).SelectMany(unit =>
        {
            var day = 0;
            return Draws(10 + unit).Take(10).Select((draw, step) => (unit, day += 9 + (int)(50 * draw), step == 9 ? 2 : step % 4 == 3 ? 1 : 0)).ToList();
        }),
    ];

    public static IReadOnlyList<string> Kinds { get; } = ["life", "repairs", "wear"];

    public static (LayoutResult Result, string Detail) Run(string kind, int seed, TemporaryFolder folder)
    {
        var random = new Random(seed);
        var text = kind switch { "life" => Lives(random), "repairs" => Log(random), _ => Wear(random) };
        var (path, options) = (folder.Write("layout.csv", text), new HistoryFileOptions());
        try
        {
            var isSame = kind switch
            {
                "life" => IsSame(LifeHistoryFile.Read(path, options).Groups[0].History.Lives, Parts.Select(part => LifeOf(part.Days, part.Failed, entry: 0))),
                "repairs" => IsSame(RepairHistoryFile.Read(path, options).Groups[0].History.Units.SelectMany(unit => unit.RepairLives(1)), Stretches()),
                _ => WearHistoryFile.Read(path).Units.SelectMany(unit => unit.Times.Zip(unit.Values))
                    .SequenceEqual(Readings().Select(at => (at.Hours, at.Wear))),
            };
            return (isSame ? LayoutResult.SameFit : LayoutResult.WrongFit, text);
        }
        catch (InputException question) when (question.Message.Contains("--", StringComparison.Ordinal))
        {
            return (LayoutResult.Question, $"{question.Message}\n{text}");
        }
    }

    /// <summary>Exponential, with mean 1.</summary>
    private static IEnumerable<double> Draws(int seed)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, 1000).Select(_ => -Math.Log(1 - random.NextDouble()));
    }

    private static Life LifeOf(int days, bool failed, int entry) =>
        failed ? Life.Failed(24 * days, entry: 24 * entry) : Life.Survived(24 * days, entry: 24 * entry);

    private static bool IsSame(IEnumerable<Life> read, IEnumerable<Life> known) =>
        (WeibullFit.Of([.. read]), WeibullFit.Of([.. known])!) is ({ } fit, var truth)
        && Math.Abs(fit.LogLikelihood - truth.LogLikelihood) + Math.Abs(fit.Hazard.Shape - truth.Hazard.Shape) < 1e-6;

    /// <summary>From each event to the next, at the age since the last PM.</summary>
    private static IEnumerable<Life> Stretches() => Events.Select(each =>
    {
        var earlier = Events.Where(other => other.Unit == each.Unit && other.Day < each.Day).ToList();
        var renewed = earlier.FindLast(other => other.Kind == 1).Day;
        return LifeOf(each.Day - renewed, each.Kind == 0, earlier.LastOrDefault().Day - renewed);
    });

    private static IEnumerable<(int Tool, double Hours, double Wear)> Readings() =>
        from tool in Enumerable.Range(1, 3)
        from step in Enumerable.Range(0, 6)
        select (tool, 48.0 * step, Math.Round(0.02 + (0.04 * Draws(20 + tool).Take(step).Sum()), 2));

    private static string Lives(Random random)
    {
        const string Ages = "time|Hours|Age (h)|Operating hours|Life|Hours run|Running time|State End Time|Service hours|Betriebsstunden|TTF|Hrs on part";
        var layout = random.Next(7);
        var parts = Parts.OrderBy(_ => random.Next()).ToList();
        var groups = layout is 1 or 6 ? [.. parts.CountBy(part => part)] : parts.ConvertAll(part => KeyValuePair.Create(part, 1));
        var ages = parts.GroupBy(part => part.Days, part => part.Failed).OrderBy(age => age.Key).ToList();
        var lists = parts.ToLookup(part => part.Failed, part => (int?)(24 * part.Days));
        var sheet = new RandomSheet(random, layout switch { 2 => ages.Count, 3 => lists.Max(list => list.Count()), _ => groups.Count });
        void Outcome()
        {
            var (headings, failed, sound) = sheet.Pick(
                ("failed|Failure|Event|Status|Broken", "1", "0"), ("Censored|Suspended|Still running", "0", "1"), ("status", "2", "1"),
                ("Failed|Failed?", "yes", "no"), ("Failed|Failure", "x", ""), ("Suspended|Censored", "", "x"), ("State|F/S|Type|Result", "F", "S"),
                ("Outcome|Status|Condition|Removal reason", "Failed", "Running"), ("Failure mode", "Seal", "Censored"), ("Flag", "1", "0"));
            sheet.Add(headings, row => groups[row].Key.Failed ? failed : sound);
        }

        int Hours(int row) => 24 * groups[row].Key.Days;
        switch (layout)
        {
            case 0 or 1:
                sheet.Add(Ages, row => Hours(row));
                Outcome();
                break;
            case 2:
                sheet.Add(Ages, row => 24 * ages[row].Key);
                sheet.Add("Failed|Failures|Number failed|No. of failures", row => ages[row].Count(failed => failed));
                sheet.Add("Suspended|Suspensions|Censored|Survivors", row => ages[row].Count(failed => !failed));
                break;
            case 3:
                sheet.Add("Failures|Failure times|Failed at (h)", row => lists[true].ElementAtOrDefault(row));
                sheet.Add("Suspensions|Right censored|Suspension times", row => lists[false].ElementAtOrDefault(row));
                break;
            case 4:
                sheet.Add(Ages, row => $"{Hours(row)}{(groups[row].Key.Failed ? "" : "+")}");
                break;
            case 5:
                sheet.Add("Installed|Install date|Date fitted|Start date|In service since", row => Origin.AddDays(11 * row));
                sheet.Add("Removed|Removal date|End date|Date", row => Origin.AddDays((11 * row) + groups[row].Key.Days));
                Outcome();
                break;
            default:
                sheet.Add("lower|Left|From|Last good", row => Hours(row));
                sheet.Add("upper|Right|To", row => groups[row].Key.Failed ? Hours(row) : null);
                break;
        }

        if (layout is 1 or 6)
        {
            sheet.Add("count|Qty|Quantity|Number in State|No. of units|Frequency|n|Anzahl|How many", row => groups[row].Value);
        }
        else if (layout is 0 or 4 or 5 && sheet.Maybe())
        {
            sheet.Add("Serial|Part no|ID|Unit", row => 70_000 + (13 * row));
        }

        return sheet.Write();
    }

    private static string Log(Random random)
    {
        var layout = random.Next(3);
        var events = Events.Concat(layout == 0 ? Enumerable.Range(1, 4).Select(unit => (Unit: unit, Day: 0, Kind: 3)) : []).ToList();
        events = [.. random.Next(layout == 2 ? 2 : 4) switch
        {
            0 => events.OrderBy(each => each),
            1 => events.OrderBy(each => each.Day),
            2 => events.OrderByDescending(each => each.Day),
            _ => events.OrderBy(_ => random.Next()),
        }];
        var sheet = new RandomSheet(random, events.Count);
        var (prefix, words) = (sheet.Pick("P-", "Press ", "1000471"), sheet.Pick("failure pm end start", "CM PM End New", "Breakdown Preventive Retired "
            + "Installed").Split(' '));
        sheet.Add("unit|Machine|Asset|Equipment|Asset ID|Equipment No.|Functional location|Anlage|Line|Object", row => $"{prefix}{events[row].Unit}");
        sheet.Add("event|Type|Work Type|Order Type|Activity|Category|What", row => words[events[row].Kind]);
        int Before(int row) => Events.LastOrDefault(each => each.Unit == events[row].Unit && each.Day < events[row].Day).Day;
        sheet.Add(
            layout switch
            {
                0 => "Date|Actual Finish|Reported Date|Bas. start date|Completed|Datum|When",
                1 => "time|Hours|Operating hours|Hour meter|Age (h)|Cumulative hours",
                _ => "Hours since last event|Time between events|TBF (h)|Hours",
            },
            row => layout == 0 ? Origin.AddDays(events[row].Day) : 24 * (events[row].Day - (layout == 2 ? Before(row) : 0)));
        if (sheet.Maybe())
        {
            sheet.Add("Work Order|Order|WO", row => 4_000_100 + (3 * row));
        }

        return sheet.Write();
    }

    private static string Wear(Random random)
    {
        const string Times = "time|Hours|Operating hours|Cutting time (h)";
        var (layout, readings) = (random.Next(5), Readings().ToList());
        readings = layout == 0 ? [.. readings.OrderBy(_ => random.Next())] : readings;
        var sheet = new RandomSheet(random, layout switch { 3 => 6, 4 => 3, _ => readings.Count });
        if (layout < 3)
        {
            sheet.Add("unit|Tool|Tool ID|Insert", row => layout == 2 ? "Lathe" : $"T{readings[row].Tool}");
            sheet.Add(layout == 1 ? "Date|Measured on" : Times, row => layout == 1 ? Origin.AddDays(9).AddHours(readings[row].Hours) : readings[row].Hours);
            sheet.Add("value|Wear|Flank wear (mm)|VB|Depth", row => readings[row].Wear);
        }
        else if (layout == 3)
        {
            sheet.Add(Times, row => readings[row].Hours);
            Enumerable.Range(0, 3).ToList().ForEach(tool => sheet.Add($"T{tool + 1}", row => readings[(6 * tool) + row].Wear));
        }
        else
        {
            var suffix = sheet.Pick("", " h", " hours");
            sheet.Add("unit|Tool|Insert", row => $"T{row + 1}");
            Enumerable.Range(0, 6).ToList().ForEach(step => sheet.Add($"{48 * step}{suffix}", row => readings[(6 * row) + step].Wear));
        }

        return sheet.Write();
    }
}
