using DigitalTwin.Core.Policies;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Worker.Board;

/// <summary>Every machine's summary, the most urgent first. All who ask share one sorted list.</summary>
internal sealed class PlantList(LiveConfiguration configuration, Summaries summaries, TimeProvider time)
{
    /// <summary>A list is kept for this many times as long as it took to make, which bounds the share of a core that polling can take.</summary>
    private const int Rest = 20;

    /// <summary>Below this many, a list is quick enough to be made afresh at every change.</summary>
    private const int FewMachines = 1000;

    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(1);

    /// <summary>Names that differ only in a last number go by that number: lathe-2 before lathe-10.</summary>
    private static readonly char[] Digits = [.. "0123456789"];

    private readonly Lock _turn = new();
    private List<MachineSummary> _rows = [];
    private long _version;
    private long _madeAt;
    private TimeSpan _keptFor;

    public IReadOnlyList<MachineSummary> Rows
    {
        get
        {
            lock (_turn)
            {
                if (_version != summaries.Version && time.GetElapsedTime(_madeAt) >= _keptFor)
                {
                    (_version, _madeAt) = (summaries.Version, time.GetTimestamp());
                    _rows = ByUrgency(configuration.Machines.All.Select(summaries.Of));
                    _keptFor = _rows.Count < FewMachines ? TimeSpan.Zero : new[] { Rest * time.GetElapsedTime(_madeAt), LongestRest }.Min();
                }

                return _rows;
            }
        }
    }

    public static List<MachineSummary> ByUrgency(IEnumerable<MachineSummary> rows) =>
    [
        .. rows.OrderByDescending(row => row.Urgency)
            .ThenByDescending(row => row.Fault is not null)
            .ThenBy(row => row.Waiting)
            .ThenBy(row => row.MaintenanceDueIn * row.TimeUnit.Hours() ?? double.PositiveInfinity)
            .ThenBy(row => row.RemainingLife?.P50 * row.TimeUnit.Hours() ?? double.PositiveInfinity)
            .ThenBy(row => row.Machine.TrimEnd(Digits), StringComparer.OrdinalIgnoreCase)
            .ThenBy(row => row.Machine.Length)
            .ThenBy(row => row.Machine, StringComparer.OrdinalIgnoreCase),
    ];
}
