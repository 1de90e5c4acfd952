using DigitalTwin.Core.Numerics;

namespace DigitalTwin.Core.Policies.RatePlan.Live;

/// <summary>
/// What demand may be next, when its level may have changed in any period and any one period may be a one-off. Each account of the past is kept with
/// its probability: Adams and MacKay, "Bayesian online changepoint detection". The plan goes by the likeliest, and the safety stock covers them all,
/// so a jump is allowed for after one period and followed after two.
/// </summary>
internal sealed class DemandOutlook
{
    /// <summary>Each period's chance of a one-off, and of each of the two sizes of change. For weeks that is one of either kind in two years.</summary>
    private const double OneOffChance = 0.01;
    private const double ChangeChance = 0.005;

    /// <summary>A large change moves demand by about this share, and a small one by this many times its spread.</summary>
    private const double LargeChange = 0.7;
    private const double SmallChange = 1.5;

    /// <summary>The spread before a change counts as this many periods after it. It grows with the demand, by this factor at most.</summary>
    private const double InheritedPeriods = 4;
    private const double MostSpreadGrowth = 3;

    /// <summary>Surprise is judged by a spread of at least this share of the demand, or the least noise on a steady demand would be a change.</summary>
    private const double LeastSpread = 0.01;

    /// <summary>The accounts that are kept, and the least probability of one beside the likeliest. They bear on speed only.</summary>
    private const int MostAccounts = 10;
    private const double LeastChance = 2e-4;

    /// <summary>Of a quantile, as a share of the range that it is sought in.</summary>
    private const double Accuracy = 1e-10;

    private readonly DemandLevel _prior;
    private readonly List<SeenDemand> _past;
    private readonly double _typical;
    private readonly List<Account> _accounts;

    /// <param name="typical">The size of an expected demand.</param>
    /// <param name="earlier">Saves going through the periods again that it has been through from the same prior.</param>
    public DemandOutlook(DemandLevel prior, List<SeenDemand> past, double typical, DemandOutlook? earlier)
    {
        (_prior, _past, _typical) = (prior, past, typical);
        var goesOn = earlier is not null && (earlier._prior, earlier._typical) == (prior, typical)
            && past.Take(earlier._past.Count).SequenceEqual(earlier._past);
        _accounts = goesOn ? earlier!._accounts : [new Account(prior, prior.Belief(), 1, IsChanged: false)];
        foreach (var seen in past.Skip(goesOn ? earlier!._past.Count : 0))
        {
            _accounts = After(seen);
        }
    }

    public DemandBelief Likeliest => _accounts[0].Belief;

    public bool HasHistory => _past.Count > 0;

    /// <summary>The periods since the likeliest account has demand change. Null if it has no change.</summary>
    public int? ChangedAgo => _accounts[0].IsChanged ? _accounts[0].Level.Periods : null;

    /// <summary>The chance that demand changed in the very last period.</summary>
    public double ChanceOfFreshChange => _accounts.Where(each => each is { IsChanged: true, Level.Periods: 1 }).Sum(each => each.Chance);

    /// <summary>The chance that a period's demand is lower. Null without a spread.</summary>
    /// <param name="relativeSpread">How much more than usual that period's demand varies.</param>
    public double? ChanceBelow(double demand, double expected, double relativeSpread) => Likeliest.Spread * relativeSpread > 0
        ? _accounts.Sum(each => each.Chance * (each.Belief.ChanceBelow(demand / relativeSpread, expected / relativeSpread) ?? 0))
        : null;

    /// <summary>The demand that a period stays below with this chance. Null without a spread.</summary>
    public double? Quantile(double chance, double expected, double relativeSpread)
    {
        if (!(Likeliest.Spread * relativeSpread > 0))
        {
            return null;
        }

        // It lies between those of the accounts.
        var own = _accounts.ConvertAll(each => relativeSpread * each.Belief.Quantile(chance, expected / relativeSpread));
        var (lowest, width) = (own.Min(), own.Max() - own.Min());
        return lowest + width * RootSearch.OfRising(part => ChanceBelow(lowest + part * width, expected, relativeSpread)!.Value - chance, 0, 1, Accuracy);
    }

    private List<Account> After(SeenDemand seen)
    {
        if (Likeliest.Spread is not { } usual || _typical == 0)
        {
            return [Learn(_accounts[0], seen, chance: 1)];
        }

        var size = Math.Max(1, Likeliest.Bias);
        var least = LeastSpread * size * _typical;
        var spread = Math.Max(usual, least);
        DemandLevel Changed(double biasError) => new(Likeliest.Bias, Math.Pow(spread / biasError, 2), spread, InheritedPeriods);
        var (large, small) = (Changed(LargeChange * size), Changed(SmallChange * spread / _typical));

        // A one-off is as wild as a large change in a typical period, whatever was expected of this one.
        var oneOff = OneOffChance * large.Belief().Density(new SeenDemand(seen.Demand + Likeliest.Bias * (_typical - seen.Expected), _typical), least);
        var growth = Math.Clamp(large.With(seen).Belief().Bias / size, 1, MostSpreadGrowth);
        List<Account> next =
        [
            Begin(large with { PriorSpread = growth * usual }, seen, ChangeChance * large.Belief().Density(seen, least)),
            Begin(small with { PriorSpread = usual }, seen, ChangeChance * small.Belief().Density(seen, least)),
        ];
        foreach (var account in _accounts)
        {
            // Where the period is no surprise, calling it a one-off would only make a copy of the account.
            var ordinary = account.Belief.Density(seen, least);
            next.Add(Learn(account, seen, account.Chance * ordinary));
            if (oneOff > ordinary)
            {
                next.Add(account with { Chance = account.Chance * oneOff });
            }
        }

        var kept = next.OrderByDescending(each => each.Chance).Take(MostAccounts).ToList();
        var likeliest = kept[0].Chance;
        kept.RemoveAll(each => each.Chance < LeastChance * likeliest);
        var sum = kept.Sum(each => each.Chance);
        return sum > 0 ? kept.ConvertAll(each => each with { Chance = each.Chance / sum }) : _accounts;
    }

    private static Account Begin(DemandLevel level, SeenDemand seen, double chance) => Learn(new Account(level, default, 0, IsChanged: true), seen, chance);

    private static Account Learn(Account account, SeenDemand seen, double chance)
    {
        var level = account.Level.With(seen);
        return new Account(level, level.Belief(), chance, account.IsChanged);
    }

    private readonly record struct Account(DemandLevel Level, DemandBelief Belief, double Chance, bool IsChanged);
}
