using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Calendars;

/// <param name="Size">How many jobs it can do at one time.</param>
/// <param name="LongestShift">In hours, in a week with no closed day.</param>
internal sealed record Crew(string Name, int Size, WorkCalendar Calendar, double LongestShift);

internal sealed record Line(string Name, double StopCost);

/// <summary>What ties the maintenance of several machines together: the sections <c>Crews</c>, <c>Lines</c> and <c>Schedule</c>.</summary>
internal sealed class SharedWork
{
    public static SharedWork None { get; } = new();

    /// <summary>By name, ignoring case.</summary>
    public IReadOnlyDictionary<string, Crew> Crews { get; init; } = new Dictionary<string, Crew>();

    /// <inheritdoc cref="Crews"/>
    public IReadOnlyDictionary<string, Line> Lines { get; init; } = new Dictionary<string, Line>();

    public ScheduleOptions Schedule { get; init; } = new();

    public bool IsEmpty => Crews.Count + Lines.Count == 0;

    /// <summary>An entry with errors stands all the same, so that what names it is not reported as well.</summary>
    /// <param name="find">Gives the calendar that a key names.</param>
    public static SharedWork Bind(SettingsNode root, SettingsErrors errors, Func<SettingsNode, WorkCalendar?> find)
    {
        var binder = new SettingsBinder(errors);
        Dictionary<string, T> ByName<T>(SettingsNode section, string noun, Func<SettingsNode, T> bind)
        {
            if (section.Value is not null || section.IsList)
            {
                errors.Add(section.Path, $"must be a section, in {{ }}, with a key for each {noun}'s name.");
            }

            return section.Children.ToDictionary(node => node.Key, bind, StringComparer.OrdinalIgnoreCase);
        }

        Crew BindCrew(SettingsNode node)
        {
            var calendar = find(node[nameof(CrewOptions.Calendar)]) ?? WorkCalendar.Always;
            return new Crew(node.Key, binder.Bind<CrewOptions>(node)?.Size ?? 1, calendar, calendar.LongestShift());
        }

        return new SharedWork
        {
            Crews = ByName(root[nameof(Crews)], "crew", BindCrew),
            Lines = ByName(root[nameof(Lines)], "line", node => new Line(node.Key, binder.Bind<LineOptions>(node)?.StopCost ?? 0)),
            Schedule = binder.Bind<ScheduleOptions>(root[nameof(Schedule)]) ?? new(),
        };
    }

    /// <summary>What a scheduled machine's twin takes from here, as text that tells whether an edit touched it.</summary>
    public string Describe(string? line) => FormattableString.Invariant($"{Schedule.Horizon} {Lines.GetValueOrDefault(line ?? "")?.StopCost}");

    /// <summary>Reports a machine's crew or line that does not exist, and a job that its crew could never do.</summary>
    /// <param name="hours">Of the machine's longest planned job.</param>
    public void Check(SettingsNode crew, SettingsNode line, double hours, SettingsErrors errors)
    {
        void CheckName(SettingsNode reference, string section, IEnumerable<string> names)
        {
            if (reference.Value is { } name && !names.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                errors.Add(reference.Path, $"{Spelling.Quote(name)} is not under {section}. {Spelling.Suggest(name, names)}".TrimEnd());
            }
        }

        CheckName(crew, nameof(Crews), Crews.Keys);
        CheckName(line, nameof(Lines), Lines.Keys);
        if (Crews.GetValueOrDefault(crew.Value ?? "") is { } found && Math.Round((hours - found.LongestShift) * TimeSpan.SecondsPerHour) > 0)
        {
            errors.Add(crew.Path, $"a job of {Phrases.Count(hours, "hour")} is longer than any shift of {Spelling.Quote(found.Name)}, whose longest has "
                + $"{Phrases.Count(found.LongestShift, "hour")}. A job is never split, so give the crew a longer shift, or the job a shorter duration.");
        }
    }
}
