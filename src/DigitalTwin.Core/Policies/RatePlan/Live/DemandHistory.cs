using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Core.Policies.RatePlan.Live;

/// <summary>The demand of the latest periods beside what was expected of them, and the plant's own forecast of the next ones.</summary>
internal sealed class DemandHistory
{
    /// <summary>The periods kept, which give the spread to about 5%.</summary>
    private const int Memory = 200;

    /// <summary>The memory is trimmed, and the configuration gives way, in steps of so many periods. In between, an outlook can go on from the last.</summary>
    private const int Step = 25;

    /// <summary>The service level reached is that of so many periods: half a year of weeks.</summary>
    private const int ServicePeriods = 26;

    /// <summary>A period with less than this share of its demand was closed, unless chance explains it this often.</summary>
    private const double ClosedShare = 0.1;
    private const double ClosedChance = 0.01;

    /// <summary>After so many closed periods in a row, the demand is taken to have gone.</summary>
    private const int LongestClosure = 5;

    /// <summary>Where the configuration gives no spread, the scatter of the first so many periods stands in for it, worth two of them.</summary>
    private const int SeedPeriods = 12;
    private const double SeedWeight = 2;

    public List<PastDemand> Past { get; set; } = [];

    /// <summary>From this period on. It takes the place of Demand:Mean as far as it goes.</summary>
    public List<double> Forecast { get; set; } = [];

    /// <summary>The latest periods in a row that had next to no demand, although some was expected.</summary>
    public int ClosedPeriods { get; set; }

    /// <summary>Whether each of the latest periods ended with demand unmet, the oldest first.</summary>
    public List<bool> Shortages { get; set; } = [];

    /// <summary>Learns from the demand of a period, unless the plant was closed in it. Either way, the forecast moves on.</summary>
    /// <returns>The chance that the outlook gave to less demand. Null if it gave none, or nothing was learned.</returns>
    public double? EndPeriod(DemandOptions configured, DemandOutlook outlook, long period, double demand, bool isShort)
    {
        var expected = Ahead(configured, period).First();
        var below = outlook.ChanceBelow(demand, expected, configured.RelativeSpread(period));
        var isEmpty = demand < ClosedShare * outlook.Likeliest.Bias * expected && !(below > ClosedChance);
        ClosedPeriods = isEmpty ? Math.Min(ClosedPeriods, LongestClosure) + 1 : demand > 0 ? 0 : ClosedPeriods;
        var isClosed = (isEmpty && ClosedPeriods <= LongestClosure) || (expected == 0 && demand == 0);
        if (!isClosed)
        {
            Past.Add(new PastDemand(period, demand, Forecast.Count > 0 ? Forecast[0] : null));
            Past.RemoveRange(0, Past.Count > Memory ? Step : 0);
            NoteService(isShort);
        }

        Skip(1);
        return isClosed ? null : below;
    }

    public void NoteService(bool isShort) => Shortages = [.. Shortages.TakeLast(ServicePeriods - 1), isShort];

    public void Skip(int periods) => Forecast.RemoveRange(0, Math.Min(periods, Forecast.Count));

    /// <summary>The expected demand from a period on, before any bias.</summary>
    public IEnumerable<double> Ahead(DemandOptions configured, long period) =>
        Forecast.Concat(Enumerable.Range(0, configured.Mean.Count).Skip(Forecast.Count).Select(ahead => configured.MeanOf(period + ahead)));

    /// <summary>
    /// The configuration counts as so many periods with a bias of 1, and gives way as the memory fills. Past periods are compared with today's
    /// Demand:Mean, so a corrected list is not corrected twice.
    /// </summary>
    /// <param name="ofForecasts">The plant's forecasts have a bias of their own: they may well know of a change that Demand:Mean does not.</param>
    public DemandOutlook Outlook(DemandOptions configured, double strength, bool ofForecasts, DemandOutlook? earlier = null)
    {
        List<SeenDemand> seen =
        [
            .. from past in Past
               let relative = configured.RelativeSpread(past.Period)
               where past.Forecast.HasValue == ofForecasts && relative > 0
               select new SeenDemand(past.Demand / relative, (past.Forecast ?? configured.MeanOf(past.Period)) / relative),
        ];
        var weight = strength * Math.Max(0, 1 - (double)(seen.Count - seen.Count % Step) / (Memory - Step));
        var typical = (ofForecasts ? seen.Select(each => each.Expected).Concat(Forecast) : configured.Mean).RootMeanSquare();
        var prior = new DemandLevel(1, weight * typical * typical, configured.Spread(), configured.StdDev is null ? 0 : weight);

        // Forecasts start from the spread that has been learned without them.
        var learned = ofForecasts && Past.Count > seen.Count ? Outlook(configured, strength, ofForecasts: false).Likeliest.Spread : null;
        if ((learned ?? (prior.SpreadWeight < SeedWeight ? Scatter(seen) : null)) is { } spread)
        {
            prior = prior with { PriorSpread = spread, SpreadWeight = Math.Max(prior.SpreadWeight, SeedWeight) };
        }

        return new DemandOutlook(prior, seen, typical, earlier);
    }

    /// <summary>The median absolute deviation, as a standard deviation. One wild period does not move it.</summary>
    private static double? Scatter(List<SeenDemand> seen)
    {
        var first = seen.Where(each => each.Expected > 0).Take(SeedPeriods).ToList();
        var bias = first.Select(each => each.Demand / each.Expected).Median();
        return first.Count < SeedPeriods ? null : first.Select(each => Math.Abs(each.Demand - bias * each.Expected)).Median() / Normal.InvCDF(0, 1, 0.75);
    }
}

/// <param name="Forecast">The plant's own, if it had sent one for the period.</param>
internal sealed record PastDemand(long Period, double Demand, double? Forecast);
