using OxyPlot.Axes;

namespace DigitalTwin.Worker.Charts;

/// <summary>A straight axis with its ticks at given places, or at the usual ones if none are given.</summary>
internal sealed class TickedAxis(IReadOnlyDictionary<double, string>? ticks) : LinearAxis
{
    public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        base.GetTickValues(out majorLabelValues, out majorTickValues, out minorTickValues);
        if (ticks is not null)
        {
            majorLabelValues = majorTickValues = [.. ticks.Keys.Where(value => value >= ClipMinimum && value <= ClipMaximum)];
        }
    }
}
