using System.Globalization;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Calendars;

/// <summary>What all the machines of a plant share: the sections <c>Plant</c> and <c>Calendars</c>, and those of <see cref="Shared"/>.</summary>
internal sealed class Site
{
    public static Site Default { get; } = new();

    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    public string? Currency { get; init; }

    public ClockKind Clock { get; init; }

    /// <summary>By name, ignoring case.</summary>
    public IReadOnlyDictionary<string, WorkCalendar> Calendars { get; init; } = new Dictionary<string, WorkCalendar>();

    public SharedWork Shared { get; private set; } = SharedWork.None;

    /// <summary>A calendar with errors stands as one that is always open, so that what names it is not reported as well.</summary>
    public static Site Bind(SettingsNode root, SettingsErrors errors)
    {
        var binder = new SettingsBinder(errors);
        var plant = binder.Bind<PlantOptions>(root["Plant"]) ?? new();
        var zoneName = plant.TimeZone ?? root["Events"][nameof(plant.TimeZone)].Value ?? "UTC";
        var zone = TimeZoneInfo.TryFindSystemTimeZoneById(zoneName, out var named) ? named : TimeZoneInfo.Utc;
        var calendars = root["Calendars"];
        if (calendars.Value is not null || calendars.IsList)
        {
            errors.Add(calendars.Path, "must be a section, in { }, with a key for each calendar's name.");
        }

        WorkCalendar Calendar(SettingsNode node)
        {
            // An empty list would otherwise read as no list, which means every hour.
            if (node.IsEmpty || node.Children.Any(key => key.IsEmpty && key == node[nameof(CalendarOptions.Hours)]))
            {
                errors.Add(node[nameof(CalendarOptions.Hours)].Path, $"has no hours, so no work could ever be done. Give {WeeklyHours.Expected}.");
            }

            return binder.Bind<CalendarOptions>(node)?.In(zone) ?? WorkCalendar.Always;
        }

        var site = new Site
        {
            TimeZone = zone,
            Currency = plant.Currency?.Trim(),
            Clock = plant.Clock,
            Calendars = calendars.Children.ToDictionary(node => node.Key, Calendar, StringComparer.OrdinalIgnoreCase),
        };
        site.Shared = SharedWork.Bind(root, errors, reference => site.Find(reference, errors));
        return site;
    }

    /// <summary>The calendar that a key names. Null if it names none, or one that does not exist, which is reported.</summary>
    public WorkCalendar? Find(SettingsNode reference, SettingsErrors errors)
    {
        if (reference.Value is { } name && !Calendars.ContainsKey(name))
        {
            errors.Add(reference.Path, $"{Spelling.Quote(name)} is not under Calendars. {Spelling.Suggest(name, Calendars.Keys)}".TrimEnd());
        }

        return Calendars.GetValueOrDefault(reference.Value ?? "");
    }

    /// <summary>A cost for a sentence.</summary>
    public string Show(double cost) => cost.ShowIn(Currency);

    /// <summary>A time for a sentence, by the plant's clocks, such as "Mon 2 Mar 06:00".</summary>
    public string Show(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, TimeZone).ToString("ddd d MMM HH:mm", CultureInfo.InvariantCulture);
}
