using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Wear.Studies;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>Fits a very long wear history on every so many readings. The wear between those kept is still all there, in larger steps.</summary>
internal static class WearThinning
{
    /// <summary>A fit holds some 200 bytes for each reading, and with this many stays well under 400 MB.</summary>
    private const int MostReadings = 600_000;

    /// <summary>More hardly sharpen a fit, and the whole history stays in memory beside them.</summary>
    private const int KeptReadings = 150_000;

    /// <param name="keepsAll">The user's wish. Readings with conditions are all kept too, as a condition may change at any of them.</param>
    public static WearStudy Study(WearHistory history, bool keepsAll, Func<List<WearUnit>, WearStudy> fit)
    {
        var readings = history.Units.Sum(unit => unit.Times.Length);
        if (keepsAll || readings <= MostReadings || history.Units[0].Conditions.Count > 0)
        {
            return fit(history.ToWearUnits());
        }

        var stride = (readings / KeptReadings) + 1;
        var study = fit(history.ToWearUnits(stride));
        var counts = history.Units.ToDictionary(unit => unit.Name, unit => unit.Times.Length);
        var thinned = new Warning(
            "readings-thinned",
            $"Of {readings:N0} readings, the fit used one in {stride}, and each unit's first and last. --all-readings uses all, with more time and memory.");
        return study with { Units = [.. study.Units.Select(unit => unit with { Readings = counts[unit.Name] })], Warnings = [thinned, .. study.Warnings] };
    }
}
