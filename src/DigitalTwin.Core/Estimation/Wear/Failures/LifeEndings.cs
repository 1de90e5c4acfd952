namespace DigitalTwin.Core.Estimation.Wear.Failures;

/// <summary>The wear at which a machine's lives ended, in bounded memory.</summary>
internal sealed class LifeEndings
{
    // Failures are kept however old, since a threshold that avoids them brings no new ones. The counts bound the state and the time of a fit.
    private const int MostFailures = 32;
    private const int MostSound = 8;

    private (WearPrior Prior, FailureFit? Fit)? _last;

    /// <summary>Oldest first.</summary>
    public List<LifeEnding> All { get; set; } = [];

    /// <summary>The last life, as if it had failed, while its end is known only from a drop in wear. A late report may say that it did.</summary>
    public LifeEnding? Unreported { get; set; }

    public void Add(WearPrior prior, LifeEnding ending)
    {
        _last = null;
        // A failure at the configured level teaches only that the life was sound until then.
        All.Add(prior.ProgressAt(ending.Reached) >= prior.Limit ? ending.AsSound() : ending);
        var failures = All.Count(each => each.HasFailed);
        if (failures > MostFailures)
        {
            All.RemoveRange(0, All.FindIndex(each => each.HasFailed) + 1);
        }

        // Lives are joined only between two failures, so that their order still shows a level that has changed.
        var neighbours = Enumerable.Range(1, All.Count - 1).Where(i => !All[i - 1].HasFailed && !All[i].HasFailed).ToList();
        if (neighbours.Count >= MostSound + failures)
        {
            var index = neighbours.MinBy(i => Math.Abs(All[i].Sound - All[i - 1].Sound) * Math.Min(All[i].Lives, All[i - 1].Lives));
            var (first, second) = (All[index - 1], All[index]);
            var level = double.Lerp(first.Sound, second.Sound, (double)second.Lives / (first.Lives + second.Lives));
            All[index - 1] = new LifeEnding(level, level, first.Time + second.Time, 0, first.Lives + second.Lives);
            All.RemoveAt(index);
        }
    }

    /// <summary>Null unless a life has failed short of the configured level.</summary>
    public FailureFit? Fit(WearPrior prior)
    {
        if (_last is not { } last || last.Prior != prior)
        {
            _last = last = (prior, FailureFit.Of(All, prior));
        }

        return last.Fit;
    }
}
