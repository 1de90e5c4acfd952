using DigitalTwin.Core;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.WearThreshold;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Simulation.Backtests;

/// <summary>What a history cannot tell, and the signs that it is not this machine's.</summary>
internal static class BacktestLimitations
{
    public const string LevelsDoNotFit = "levels-do-not-fit";
    public const string TimesDoNotFit = "times-do-not-fit";
    private const int FewLives = 30;
    private const int MostNamed = 5;

    // A usual life of this machine starts and peaks within these shares of the way from new to failed.
    private const double LowestStart = -0.5;
    private const double HighestStart = 0.8;
    private const double LowestPeak = 0.2;

    /// <summary>Readings this many advised inspections apart delay the warnings noticeably.</summary>
    private const double SparseGap = 2;

    public static IEnumerable<string> Limits(WearMachineOptions machine, BacktestReport report, int units, int stride)
    {
        yield return "The costs are the configured ones, not costs that were paid. Wear is taken to depend on running time alone, "
            + "and to run straight between readings.";
        if (units > 1)
        {
            yield return "The units are replayed one after another in order of name. "
                + "If they really ran side by side or in another order, the twin would have known other things at the time.";
        }

        if (report.Lives.Count - report.Failures is > 0 and var unfailed)
        {
            yield return $"{unfailed} of {report.Lives.Count} lives never reached the failure level, "
                + "so how long they would have lasted is unknown. "
                + "Life given up is a lower bound, and remaining life can be checked only on the lives that failed, which are the fast ones.";
        }

        if (report.Twin.CutShort > 0 || report.Current?.CutShort > 0 || report.FixedAlarm.CutShort > 0)
        {
            yield return "A life is cut short where its record ends before a practice would have stopped. "
                + "It is charged a PM there, so neither the gain nor the risk of running longer is seen.";
        }

        if (report.Lives.Count < FewLives)
        {
            yield return $"With {Phrases.Count(report.Lives.Count, "life", "lives")}, one failure more or less can decide the comparison, "
                + "and a rare one may not have shown at all. 'simulate' runs thousands.";
        }

        if (machine.Current is null)
        {
            yield return "Current is not configured, so there is no saving against today's practice to estimate.";
        }

        if (machine is WearThresholdOptions { ProcessControl: not null })
        {
            yield return "A wear history holds no control chart, so the costs leave out alarms and running out of control.";
        }

        if (stride > 1)
        {
            yield return $"The twin learned from every reading, but was asked for advice at one in {stride}.";
        }
    }

    public static IEnumerable<Warning> Splits(List<BacktestedLife> lives)
    {
        if (lives.GroupBy(life => life.Unit).Where(unit => unit.Count() > 1).ToList() is [_, ..] split)
        {
            var places = split.Select(unit => $"{unit.Key} at {Listing.Of(unit.Skip(1).Select(life => life.Start.Show(4)), most: MostNamed)}");
            yield return new(
                "renewal-inferred",
                $"Lasting drops in wear were taken as the start of a new life, which splits {Listing.Of(places, most: MostNamed)}. "
                + "If no maintenance was done there, those lives are counted wrongly.");
        }
    }

    public static IEnumerable<Warning> Mismatches(WearMachineOptions machine, List<BacktestedLife> lives)
    {
        var (levels, limit) = (machine.Prior, machine.Wear.Limit);
        var read = lives.Select(life => life.Inspections.Select(at => at.Reading).OfType<double>().Select(levels.ProgressAt).ToList())
            .Where(life => life.Count > 0)
            .ToList();
        var (first, highest) = (read.Select(life => life[0]).Median(), read.Select(life => life.Max()).Median());
        if (highest < LowestPeak * limit || first > HighestStart * limit || first < LowestStart * limit)
        {
            yield return new(
                LevelsDoNotFit,
                $"A usual life here reads from {levels.ReadingAt(first).Show()} to {levels.ReadingAt(highest).Show()}, "
                + $"but this machine is new at {machine.Wear.NewLevel.Show()} and fails at {machine.Wear.FailureLevel.Show()}. "
                + "Check --machine and the unit of the readings, or give --failure-level and --new-level.");
        }

        var length = lives.Select(life => life.End - life.Start).Median();
        if (length > 0 && length < machine.Lots.Smallest / machine.Production.Rate)
        {
            yield return new(
                TimesDoNotFit,
                $"A usual life here lasts {machine.TimeUnit.Show(length)}, less than this machine runs between two inspections. "
                + "The file's times must be in its TimeUnit.");
        }

        double Gap(Inspection at, Inspection next) => (next.Time - at.Time) / (at.Run.LotSize * at.Run.Lots / machine.Production.Rate);

        var gap = lives.SelectMany(life => life.Inspections.Zip(life.Inspections.Skip(1), Gap)).Median();
        if (gap > SparseGap)
        {
            yield return new(
                "sparse-readings",
                $"The readings are about {gap.Show(2)} times as far apart as the advised inspections, "
                + "so the warnings come later than they would live.");
        }
    }
}
