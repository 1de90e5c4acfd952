using DigitalTwin.Core.Estimation.Wear;

namespace DigitalTwin.Core.Policies.Wear.Learning;

/// <summary>Forecasts the next reading, and checks it when it comes. It goes by the readings alone, so a replay counts the same.</summary>
internal sealed class ReadingForecaster(WearPrior prior, WearState state)
{
    /// <param name="run">The running time since the reading before.</param>
    public void Read(double value, double run, ReadingVerdict verdict)
    {
        var now = state.Estimator.Now;
        if (verdict.Status != ReadingStatus.Accepted || (state.Forecast?.IsDue(now) == false && !verdict.RenewalInferred))
        {
            return;
        }

        if (!verdict.RenewalInferred && (state.Work.IsNamed(now) || !state.Estimator.History.Conditions.CanVary))
        {
            // The forecast was for the usual conditions, so it is checked at the time that would have worn as much in those.
            state.Forecast?.Check(
                state.Forecast.From + (now - state.Forecast.From) * state.Estimator.SpeedBetween(state.Forecast.From, now) / state.Forecast.Speed,
                prior.ProgressAt(value), state.Estimator.Screen.Stuck.Rounding(), state.Forecasts);
        }

        Forecast(run);
    }

    public void Renew() => Forecast(state.Forecast?.Run ?? 0);

    private void Forecast(double run)
    {
        var belief = state.Estimator.Fitter.Fit is null ? null : state.Estimator.Estimate(prior, []).AsUsual();
        state.Forecast = belief is { HasModel: true } && Math.Max(run, ReadingForecast.LeastShareOfLife * prior.Limit!.Value / belief.MeanRate) is var ahead
            && double.IsFinite(ahead) && ahead > 0
                ? ReadingForecast.Of(belief, state.Estimator.Now, ahead)
                : null;
    }
}
