using DigitalTwin.Core;
using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.WearThreshold;
using DigitalTwin.Core.Policies.WearThreshold.Search;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation.Trials;

namespace DigitalTwin.Simulation.Plants;

/// <param name="Runs">Independent plants.</param>
/// <param name="Weeks">That are scored in each.</param>
internal sealed record PlantTrialSettings(int Runs = 4, int Weeks = 13, int Seed = 1);

/// <param name="CostRate">An hour, of the whole plant.</param>
/// <param name="AgainstSchedule">The share by which it costs more, on the same lives.</param>
internal sealed record PlantPracticeResult(string Name, string Description, MeanEstimate CostRate, MeanEstimate? AgainstSchedule, int Failures, int Pms);

/// <param name="ThresholdShare">The common share of the thresholds that did best.</param>
/// <param name="LowerBound">On the cost an hour of any practice.</param>
internal sealed record PlantTrialReport(
    int Machines,
    PlantTrialSettings Settings,
    IReadOnlyList<PlantPracticeResult> Practices,
    double ThresholdShare,
    double LowerBound,
    IReadOnlyList<Warning> Warnings)
{
    public const string Schedule = "schedule";
    public const string OwnAdvice = "own-advice";
    public const string Lowered = "lowered-thresholds";

    public PlantPracticeResult this[string name] => Practices.Single(practice => practice.Name == name);
}

/// <summary>Runs all the wear machines of a plant together, with their crews, lines and calendars, under the schedule and under its rivals.</summary>
internal sealed class PlantTrial
{
    /// <summary>All machines start new, which no plant is. Scoring starts once they have had this many lives, within a quarter of a year.</summary>
    private const double WarmUpLives = 2;
    private const double LongestWarmUp = 13 * 7 * 24;

    private static readonly double[] Shares = [.. Enumerable.Range(10, 11).Select(twentieths => twentieths / 20.0)];

    /// <summary>A Monday. The same for every trial, so that each can be repeated.</summary>
    private static readonly DateTimeOffset FirstDay = new(2026, 1, 5, 0, 0, 0, TimeSpan.Zero);

    private readonly Site _site;
    private readonly PlantTrialSettings _settings;
    private readonly List<string> _leftOut;

    public PlantTrial(Site site, IReadOnlyList<Machine> machines, PlantTrialSettings settings)
    {
        (_site, _settings) = (site, settings);
        Members = [.. machines.Select(MemberOf).OfType<PlantMember>()];
        _leftOut = [.. machines.Select(machine => machine.Id).Except(Members.Select(member => member.Machine.Id))];
        if (!Members.Any(member => member.Options.IsScheduled))
        {
            throw new InputException(
                "--plant needs a wear-threshold or wear-adaptive machine that has Wear:ShapeRate, Wear:Scale, and a Maintenance:Crew or a Line.");
        }

        // The first round of readings is just before the first crew comes.
        var calendar = Members.Select(member => member.Options.AssignedCrew?.Calendar).FirstOrDefault(each => each is not null) ?? WorkCalendar.Always;
        Start = (calendar.After(FirstDay, 0) ?? FirstDay).AddMinutes(-1);
    }

    public IReadOnlyList<PlantMember> Members { get; }

    public DateTimeOffset Start { get; }

    private double Hours => _settings.Weeks * 7 * 24;

    public PlantTrialReport Run(Action<double>? progress, CancellationToken cancellation)
    {
        var schedule = Score(() => new ScheduledPractice(_site), progress, cancellation);
        var own = Score(() => new QueuedPractice(1, isWorstFirst: false), null, cancellation);
        var lowered = Shares.Select(share => (Share: share, Runs: Score(() => new QueuedPractice(share, isWorstFirst: true), null, cancellation)))
            .MinBy(each => each.Runs.Sum(run => run.Cost));
        PlantPracticeResult Result(string name, string description, PlantTally[] runs) => new(
            name,
            description,
            MeanEstimate.Of(runs.Select(run => run.Cost / Hours)),
            runs == schedule ? null : MeanEstimate.Of(runs.Zip(schedule, (run, ours) => run.Cost / ours.Cost - 1)),
            runs.Sum(run => run.Failures),
            runs.Sum(run => run.Pms));

        PlantPracticeResult[] practices =
        [
            Result(PlantTrialReport.Schedule, "the twins and the scheduler, learning as they go", schedule),
            Result(PlantTrialReport.OwnAdvice, "each machine's own best threshold, waiting its turn", own),
            Result(PlantTrialReport.Lowered, $"every threshold at {lowered.Share.ShowPercent()} of its own, the most worn machine first", lowered.Runs),
        ];
        return new PlantTrialReport(Members.Count, _settings, practices, lowered.Share, Bound(cancellation), [.. Warnings()]);
    }

    public double Bound(CancellationToken cancellation) => PlantBound.Of(Members, Start, _settings.Weeks, cancellation);

    /// <summary>What each run comes to in its scored weeks.</summary>
    public PlantTally[] Score(Func<IPlantPractice> practice, Action<double>? progress, CancellationToken cancellation)
    {
        var (seeds, done) = (new Random(_settings.Seed), 0);
        int[] runSeeds = [.. Enumerable.Range(0, _settings.Runs).Select(_ => seeds.Next())];
        var from = Start.AddHours(Math.Min(LongestWarmUp, WarmUpLives * Members.Average(member => member.Plan.CycleLength * member.UnitHours)));
        var tallies = new PlantTally[_settings.Runs];
        Parallel.For(0, _settings.Runs, new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount }, index =>
        {
            var run = new PlantRun(Members, practice(), runSeeds[index], Start);
            var warm = run.RunTo(from);
            for (var week = 1; week <= _settings.Weeks; week++)
            {
                cancellation.ThrowIfCancellationRequested();
                tallies[index] = run.RunTo(from.AddDays(7 * week)).Since(warm);
                progress?.Invoke((double)Interlocked.Increment(ref done) / (_settings.Runs * _settings.Weeks));
            }
        });
        return tallies;
    }

    private static PlantMember? MemberOf(Machine machine)
    {
        if (machine.Options is not WearMachineOptions { Wear.ShapeRate: not null } options)
        {
            return null;
        }

        var (plan, _) = ThresholdSearch.Run(new ThresholdProblem(options as WearThresholdOptions ?? new WearThresholdOptions(options)));
        return new PlantMember(machine, options, plan, options is WearThresholdOptions ? plan.CostRate : machine.Policy.Solve(options).Best!.Cost);
    }

    private IEnumerable<Warning> Warnings()
    {
        if (_leftOut.Count > 0)
        {
            yield return new(
                "machines-left-out",
                $"Only wear-threshold and wear-adaptive machines with Wear:ShapeRate and Wear:Scale are simulated, so {Phrases.And(_leftOut)} "
                + $"{(_leftOut.Count == 1 ? "is" : "are")} left out, and the crews have less to do than they really have.");
        }

        if (Members.Count(member => member.Options.IsScheduled && !PlantBound.IsPriced(member)) is > 0 and var unpriced)
        {
            yield return new(
                "loose-bound",
                $"The bound counts {Phrases.Count(unpriced, "machine")} as if a crew were always at hand, so it may lie well below what can be reached.");
        }
    }
}
