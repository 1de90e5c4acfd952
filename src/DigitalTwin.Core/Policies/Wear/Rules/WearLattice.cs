namespace DigitalTwin.Core.Policies.Wear.Rules;

/// <summary>What one run does from one state.</summary>
internal readonly record struct Transition(WearIncrement Increment, double Failure, double WornTime);

/// <summary>A run, and its transition from each state of a lattice, row by row.</summary>
internal sealed record RunTransitions(Run Run, Transition[] From);

/// <summary>The states of a life: rows of age, and cells of wear from new to just short of failed. Past the last row, age no longer counts.</summary>
/// <param name="Life">Rows are evenly spaced in ln(1 + age / life), by <paramref name="RowStep"/>.</param>
/// <param name="Start">The progress at the first cell.</param>
/// <param name="Limit">The progress at the last.</param>
internal sealed record WearLattice(int Rows, int Cells, double Life, double RowStep, double Start, double Limit)
{
    /// <summary>An empirical balance of accuracy against the time of a live decision, which grows in proportion.</summary>
    private const int AgeRows = 18;

    /// <summary>On a flattening curve, the time worn is stretched by at most this factor; an empirical choice.</summary>
    private const double MostEvenness = 2;

    /// <inheritdoc cref="LifeModel.Lead"/>
    public double Lead { get; init; }

    public double CellWidth => (Limit - Start) / Cells;

    public static WearLattice For(LifeModel model, double limit)
    {
        var rowStep = Math.Log(1 + model.Longest() / model.Life) / (AgeRows - 1);
        return new(model.DependsOnAge ? AgeRows : 1, WearIncrement.Cells, model.Life, rowStep, model.Start * limit, limit) { Lead = model.Lead };
    }

    public double AgeAt(int row) => Life * (Math.Exp(row * RowStep) - 1);

    /// <summary>The row at or before an age, and how far the age is towards the next.</summary>
    public (int Row, double Onward) RowOf(double age)
    {
        var position = Rows == 1 ? 0 : Math.Clamp(Math.Log(1 + Math.Max(0, age) / Life) / RowStep, 0, Rows - 1);
        return ((int)position, position - (int)position);
    }

    /// <summary>Where a run from a row ends.</summary>
    public (int Row, double Onward) Landing(int row, Run run) => RowOf(AgeAt(row) + run.RunningTime) is var landing && landing.Row >= row ? landing : (row, 0);

    public double CellOf(double progress) => Math.Clamp((progress - Start) / CellWidth, 0, Cells);

    public double ProgressAt(double cell) => cell >= Cells ? Limit : Start + cell * CellWidth;

    /// <summary>The exact transitions of a known stationary gamma process, on a lattice of one row.</summary>
    /// <param name="runs">In rising order of running time.</param>
    public RunTransitions[] Transitions(Run[] runs, double meanRate, double scale)
    {
        Transition From(int cell, Run run, TransitionKernel kernel) =>
            new(new WearIncrement(kernel, kernel, 0), kernel.Reaches[Cells - cell], kernel.WornShare[Cells - cell] * run.RunningTime);

        var kernels = TransitionKernel.Series(scale / CellWidth, runs.Select(run => meanRate * run.RunningTime / CellWidth), Cells);
        return [.. runs.Zip(kernels, (run, kernel) => new RunTransitions(run, [.. Enumerable.Range(0, Cells + 1).Select(cell => From(cell, run, kernel))]))];
    }

    /// <summary>The transitions under a life model. Each state has its own idea of the pace, from the wear reached by that age.</summary>
    public Func<Run, RunTransitions> Transitions(LifeModel model)
    {
        var states = new (double Age, double Slow, double Fast, int Room)[Rows * (Cells + 1)];
        var (age, logPace, deviation) = (0.0, 0.0, 0.0);
        for (var state = 0; state < states.Length; state++)
        {
            var (row, cell) = Math.DivRem(state, Cells + 1);
            age = cell == 0 ? AgeAt(row) : age;
            (logPace, deviation) = model.Pace(age, (double)cell / Cells, cell == 0 ? 0 : logPace);
            states[state] = (age, Math.Exp(logPace - deviation), Math.Exp(logPace + deviation), Cells - cell);
        }

        return run =>
        {
            var transitions = new Transition[states.Length];
            for (var state = 0; state < states.Length; state++)
            {
                var (from, slow, fast, room) = states[state];
                var (mean, variance, evenness) = model.Increment(from, run.RunningTime, slow, fast);
                var doubt = model.Noise > 0 ? model.FilteredVariance(variance) : 0;
                var (increment, failure, worn) = WearIncrement.WithRisk(mean * Cells, variance * Cells * Cells, doubt * Cells * Cells, room);

                // On a steepening curve the wear past the limit takes less time, unless it is the whole run.
                worn *= failure > 0 ? double.Lerp(Math.Min(evenness, MostEvenness), 1, Math.Min(1, worn / failure)) : 1;
                transitions[state] = new Transition(increment, failure, Math.Min(worn, failure) * run.RunningTime);
            }

            return new RunTransitions(run, transitions);
        };
    }
}
