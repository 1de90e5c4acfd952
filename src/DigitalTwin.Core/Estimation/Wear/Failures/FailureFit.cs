namespace DigitalTwin.Core.Estimation.Wear.Failures;

/// <summary>What failures short of the configured level mean: a lower level, or a cause other than wear.</summary>
/// <param name="Early">How many there were.</param>
/// <param name="Level">Null unless the level is clearly lower than configured.</param>
/// <param name="Unrelated">How many of them are put down to other causes.</param>
/// <param name="UnrelatedRate">Of those, per unit of running time.</param>
/// <remarks>
/// Two competing risks (Meeker and Escobar, "Statistical Methods for Reliability Data", chapter 15): a Weibull distribution of the wear at failure,
/// cut off at the configured level, and a constant rate. A failure lies between two levels of wear, and any other life is censored at the wear that
/// it reached. The posterior is summed over a grid. The priors are empirical.
/// </remarks>
internal sealed record FailureFit(int Early, FailureLevel? Level, double Unrelated, double UnrelatedRate)
{
    // The prior odds against the configured level: that it was always too high, and that it became so just before any one failure.
    private const double OddsOfWrong = 0.2;
    private const double OddsOfChanged = 0.004;

    /// <summary>A lower level is never tested again once the threshold avoids it, so it must be this likely, and rest on more than one failure.</summary>
    private const double Clear = 0.9;
    private const int FewestFailures = 2;

    // The logarithm of the median level, as a share of the configured: its prior deviation about 0, and the grid.
    private const double MedianSpread = 0.7;
    private const double MedianStep = 0.012;
    private const int MediansAbove = 20;
    private const int MediansBelow = 230;

    /// <summary>Cells of the grid with a smaller share of the posterior are left out of the level's distribution.</summary>
    private const double Negligible = 1e-5;

    /// <summary>Keeps a logarithm finite, and one misreported life from ruling a level out.</summary>
    private const double Misreported = 1e-7;

    /// <summary>From levels that vary by a quarter between lives to one that is all but exact, with their prior probabilities.</summary>
    private static readonly (double Shape, double Prior)[] Shapes = [(4, 0.05), (7, 0.07), (12, 0.1), (22, 0.13), (45, 0.2), (150, 0.45)];

    /// <summary>Unrelated failures in a mean life, with their prior probabilities.</summary>
    private static readonly (double InLife, double Prior)[] Rates = [(0.003, 0.35), (0.03, 0.22), (0.1, 0.18), (0.25, 0.12), (0.55, 0.08), (1.1, 0.05)];

    public static FailureFit? Of(List<LifeEnding> endings, WearPrior prior)
    {
        if (prior.Limit is not { } limit)
        {
            return null;
        }

        // As shares of the limit, newest first.
        var lives = endings.Select(life => life with { Sound = prior.ProgressAt(life.Sound) / limit, Reached = prior.ProgressAt(life.Reached) / limit })
            .Select(life => life.Reached < 1 ? life : life with { LastStretch = 0 })
            .Reverse()
            .ToArray();
        var (early, time) = (lives.Count(life => life.HasFailed), lives.Sum(life => life.Time));
        if (early == 0 || !(time > 0))
        {
            return null;
        }

        var rates = Array.ConvertAll(Rates, rate => rate.InLife * lives.Sum(life => life.Lives) / time);
        var cells = Grid(lives, rates, time);
        var top = cells.Max(cell => cell.LogWeight);
        double Total(Func<Cell, double> figure) => cells.Sum(cell => Math.Exp(cell.LogWeight - top) * figure(cell));

        var (total, lower) = (Total(_ => 1), Total(cell => cell.Shape > 0 ? 1 : 0));
        if (lower < Clear * total || early < FewestFailures)
        {
            return new FailureFit(early, null, early, early / time);
        }

        var levels = cells.Where(cell => cell.Shape > 0).Select(cell => (cell.Median, cell.Shape, Weight: Math.Exp(cell.LogWeight - top) / lower))
            .Where(cell => cell.Weight > Negligible)
            .ToList();
        var level = FailureLevel.Of(share => 1 - levels.Sum(cell => cell.Weight * (1 - Survival(share, cell.Median, cell.Shape))), limit);
        var unrelated = Total(cell => cell.Unrelated) / total;
        return new FailureFit(early, level, unrelated, unrelated / time);
    }

    private static double Survival(double share, double median, double shape) => share <= 0 ? 1 : double.Exp2(-Math.Pow(Math.Min(share, 1) / median, shape));

    /// <summary>The first cell is the configured level. Each is summed over the rates, and over when the level became the cell's.</summary>
    private static List<Cell> Grid(LifeEnding[] lives, double[] rates, double time)
    {
        // Under the configured level every early failure is unrelated. The other cells are worked out as likelihood ratios to it.
        var byChance = Array.ConvertAll(rates, rate => Array.ConvertAll(lives, life => life.HasFailed ? double.ExpM1(rate * life.LastStretch) : 1));
        double[] configured = [.. rates.Select((rate, i) => Math.Log(Rates[i].Prior) - rate * time + byChance[i].Sum(Math.Log))];
        var (top, early) = (configured.Max(), lives.Count(life => life.HasFailed));
        var weights = Array.ConvertAll(configured, log => Math.Exp(log - top));
        List<Cell> cells = [new(1, 0, Math.Log(weights.Sum()), early)];

        var logs = Enumerable.Range(-MediansBelow, MediansBelow + MediansAbove + 1).Select(step => step * MedianStep).ToList();
        var norm = logs.Sum(log => Math.Exp(-Math.Pow(log / MedianSpread, 2) / 2));
        var (sound, reached) = (new double[lives.Length], new double[lives.Length]);
        foreach (var (log, (shape, prior)) in logs.SelectMany(log => Shapes.Select(shape => (log, shape))))
        {
            for (var i = 0; i < lives.Length; i++)
            {
                sound[i] = Math.Pow(Math.Max(Survival(lives[i].Sound, Math.Exp(log), shape), Misreported), lives[i].Lives);
                reached[i] = lives[i].HasFailed ? Survival(lives[i].Reached, Math.Exp(log), shape) : 0;
            }

            double odds = 0, unrelated = 0;
            for (var rate = 0; rate < rates.Length; rate++)
            {
                double ratio = weights[rate], explained = 0;
                for (var i = 0; i < lives.Length; i++)
                {
                    // Wear alone ends the life in its last stretch, or another cause does while the wear is still sound.
                    var byWear = lives[i].HasFailed ? (sound[i] - reached[i]) / byChance[rate][i] : 0;
                    (ratio, explained) = (ratio * (byWear + sound[i]), explained + byWear / (byWear + sound[i] + double.Epsilon));
                    var since = ratio * (i == lives.Length - 1 ? OddsOfWrong : lives[i].HasFailed ? OddsOfChanged : 0);
                    (odds, unrelated) = (odds + since, unrelated + since * (early - explained));
                }
            }

            if (odds > 0)
            {
                cells.Add(new Cell(Math.Exp(log), shape, Math.Log(prior * odds / norm) - Math.Pow(log / MedianSpread, 2) / 2, unrelated / odds));
            }
        }

        return cells;
    }

    private readonly record struct Cell(double Median, double Shape, double LogWeight, double Unrelated);
}
