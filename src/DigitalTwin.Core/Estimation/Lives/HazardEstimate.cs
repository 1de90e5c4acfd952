using MathNet.Numerics;

namespace DigitalTwin.Core.Estimation.Lives;

/// <summary>A Weibull fit as a planner is told it: the estimate where there is one, why, and what to beware of.</summary>
/// <param name="Exposure">The running time over which failures were watched for; an interval counts up to its middle.</param>
/// <remarks>The trend is judged by a likelihood-ratio test against shape 1.</remarks>
internal sealed record HazardEstimate(double Failures, double Exposure, string Reason, IReadOnlyList<Warning> Warnings)
{
    /// <summary>A rule of thumb: with fewer, the maximum-likelihood shape is markedly too high.</summary>
    private const int FewFailures = 10;

    /// <summary>To match the 95% intervals.</summary>
    private const double Significance = 0.05;

    /// <summary>A scale this many times the oldest age is called extrapolated. A rule of thumb.</summary>
    private const double FarBeyond = 2;

    public WeibullFit? Fit { get; init; }

    public Interval? ShapeInterval { get; init; }

    public Interval? ScaleInterval { get; init; }

    public AgeBandTest? GoodnessOfFit { get; init; }

    /// <summary>With no failures: the 95% lower limit on the mean time to one, if their rate is constant.</summary>
    public double? MeanLifeAtLeast => Failures == 0 && Exposure > 0 ? Exposure / -Math.Log(Significance) : null;

    /// <summary>With no failures and a given shape: the hazard with the least scale that the data allow, at 95%.</summary>
    public Weibull? AtLeast { get; init; }

    /// <summary>Whether the data set limits on all that was estimated.</summary>
    public bool CanBePlannedOn => Fit is not null && ScaleInterval is not null && (ShapeInterval is not null || Fit.IsShapeFixed);

    public static HazardEstimate From(IReadOnlyList<Life> lives, WeibullPrior? prior = null)
    {
        var none = Unfitted(lives);
        if (WeibullFit.AtAnyScale(lives, prior) is not { } fit)
        {
            return none with { Warnings = [none.WhyNoFit(lives)] };
        }

        var chanceIfConstant = ChanceOf(fit.Deviance(shape: 1));
        var isClear = chanceIfConstant < Significance;
        var reason = isClear
            ? $"The failure rate {(fit.Hazard.Shape > 1 ? "rises" : "falls")} with age: a constant rate fits clearly worse ({ShowChance(chanceIfConstant)})."
            : $"The shape is left free, but a constant failure rate (shape 1) fits about as well ({ShowChance(chanceIfConstant)}).";
        return none.Fitted(lives, fit, reason, isClear);
    }

    /// <summary>For a shape that is known from experience, where the failures are too few to show it.</summary>
    public static HazardEstimate WithShape(IReadOnlyList<Life> lives, double shape)
    {
        var none = Unfitted(lives);
        if (WeibullFit.WithShape(lives, shape) is { } fit)
        {
            var estimate = none.Fitted(lives, fit, $"The shape was given as {shape.Show()}, and the intervals take it as certain.", isTrendClear: true);
            return WeibullFit.AtAnyScale(lives) is { } free && ChanceOf(free.Deviance(shape)) is < Significance and var chance
                ? estimate with
                {
                    Warnings =
                    [
                        .. estimate.Warnings,
                        new("shape-contradicted", $"The failures point to a shape of {free.Hazard.Shape.Show()}, and not {shape.Show()} "
                            + $"({ShowChance(chance)})."),
                    ],
                }
                : estimate;
        }

        if (none is not { Failures: 0, Exposure: > 0 })
        {
            return none with { Warnings = [none.WhyNoFit(lives)] };
        }

        // No failure has the chance exp(-Σ(age/scale)^shape), and the limit is the scale that makes this 5%.
        var oldest = new Weibull(shape, lives.Max(life => life.Lower));
        var expected = lives.Sum(life => life.Count * (oldest.CumulativeHazard(life.Lower) - oldest.CumulativeHazard(life.Entry)));
        var least = oldest with { Scale = oldest.Scale * Math.Pow(expected / -Math.Log(Significance), 1 / shape) };
        var message = $"Nothing has failed, so there is no estimate. "
            + $"If the shape is {shape.Show()}, the scale is at least {least.Scale.Show()}, with 95% confidence.";
        return none with { AtLeast = least, Warnings = [new("no-failures", message)] };
    }

    public static string ShowChance(double chance) => chance < 0.001 ? "p < 0.001" : $"p = {chance.Show(2)}";

    /// <summary>The upper tail of chi-squared with one degree of freedom.</summary>
    private static double ChanceOf(double deviance) => SpecialFunctions.Erfc(Math.Sqrt(deviance / 2));

    private static HazardEstimate Unfitted(IReadOnlyList<Life> lives) => new(
        lives.Where(life => life.HasFailed).Sum(life => life.Count),
        lives.Sum(life => life.Count * (((life.Lower + life.LastAge) / 2) - life.Entry)),
        "The data do not determine a shape and a scale.",
        []);

    private HazardEstimate Fitted(IReadOnlyList<Life> lives, WeibullFit fit, string reason, bool isTrendClear)
    {
        var estimate = this with
        {
            Reason = reason,
            Fit = fit,
            ShapeInterval = fit.ShapeInterval(),
            ScaleInterval = fit.ScaleInterval(),
            GoodnessOfFit = Failures > 0 ? AgeBandTest.Run(lives, fit.Hazard) : null,
        };
        return estimate with { Warnings = [.. estimate.Caveats(fit, isTrendClear, lives.Select(life => life.LastAge).DefaultIfEmpty().Max())] };
    }

    private Warning WhyNoFit(IReadOnlyList<Life> lives)
    {
        if (Failures == 0)
        {
            var limit = MeanLifeAtLeast is { } least
                ? $" If the failure rate is constant, the mean time to failure is at least {least.Show()}, with 95% confidence."
                : "";
            return new Warning("no-failures", $"Nothing has failed in {Exposure.Show()} of running time, so no shape or scale can be estimated.{limit}");
        }

        var failed = lives.Where(life => life.HasFailed && life.Count > 0).ToList();
        var (latestStart, earliestEnd) = (failed.Max(life => life.Lower), failed.Min(life => life.Upper));
        var cause = latestStart > earliestEnd ? "The ages of failure are too alike, or too scattered, for any Weibull hazard to fit best"
            : Failures == 1 ? $"There is only one failure, by age {earliestEnd.Show()}"
            : failed.TrueForAll(life => life.IsExact) ? $"All {Failures.Show()} failures are at the same age, {earliestEnd.Show()}"
            : $"All {Failures.Show()} failures could have come at the same age, {earliestEnd.Show()}";
        return new Warning(
            "shape-undetermined",
            $"{cause}, so the shape cannot be estimated. There was one failure per {(Exposure / Failures).Show()} of running time. "
            + "More failures, or finer times, would settle it. So would a shape known from experience (--shape).");
    }

    private IEnumerable<Warning> Caveats(WeibullFit fit, bool isTrendClear, double oldestAge)
    {
        var hazard = fit.Hazard;
        if (Failures < FewFailures && !fit.IsShapeFixed)
        {
            yield return Failures == 0
                ? new Warning("no-failures", "Nothing has failed yet, so the estimate rests on the configured values.")
                : new Warning(
                    "few-failures",
                    $"The estimate rests on {Failures.Show()} {(Failures == 1 ? "failure" : "failures")}. "
                    + "With so few, the shape tends to come out too high and the intervals too narrow. If you know the shape, give it with --shape.");
        }

        if (hazard.Shape <= 1)
        {
            yield return new Warning(
                "hazard-not-rising",
                $"The shape is {hazard.Shape.Show()}, not above 1: failures do not become more likely with age, "
                + "so maintenance by age does not pay.");
            if (hazard.Shape < 1 && !fit.IsShapeFixed)
            {
                yield return new Warning(
                    "early-failures",
                    $"A shape below 1 means early failures: a new part is more likely to fail than an old "
                        + $"one{(isTrendClear ? "" : ", though here it may be chance")}. "
                    + "Look for faults in manufacture, fitting or repair, or for a weak batch.");
            }
        }
        else if (!isTrendClear)
        {
            yield return new Warning(
                "wear-out-unproven", "The data do not rule out a constant failure rate, under which maintenance by age would not pay.");
        }

        if (!CanBePlannedOn)
        {
            var open = ShapeInterval is not null || fit.IsShapeFixed ? "scale" : ScaleInterval is not null ? "shape" : "shape or the scale";
            yield return new Warning("open-interval", $"The data set no useful limits on the {open}. Do not plan on this estimate.");
        }

        if (Failures > 0 && hazard.Scale > FarBeyond * oldestAge)
        {
            yield return new Warning(
                "extrapolated",
                $"The scale lies far beyond the oldest age seen, {oldestAge.Show()}. The data say nothing of ages past that.");
        }

        if (GoodnessOfFit is { PValue: < Significance } test && test.Bands.MaxBy(band => band.Deviance) is { } worst)
        {
            yield return new Warning(
                "poor-fit",
                $"The model fits badly ({ShowChance(test.PValue)}): between ages {worst.From.Show()} and {worst.To.Show()} "
                + $"it expects {worst.Expected.Show()} failures, and there were {worst.Seen.Show()}. "
                + "Several causes of failure, or unlike units, may be mixed; fit them apart.");
        }
    }
}
