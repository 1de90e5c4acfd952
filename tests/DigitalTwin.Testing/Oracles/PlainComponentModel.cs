using DigitalTwin.Core.Policies.ComponentAge;
using MathNet.Numerics;

namespace DigitalTwin.Testing.Oracles;

/// <summary>The component-age model, with its front found by trying every plan. It shares no code with the solver.</summary>
internal sealed class PlainComponentModel(ComponentAgeOptions machine)
{
    public List<(double Cost, double Profit)> Front()
    {
        IEnumerable<(double Cost, double Up, double Loss, double Kappa)> all = [(0, 1, 0, 1)];
        foreach (var choices in machine.Components.Select(component => Choices(component).ToList()))
        {
            all = all.SelectMany(sum => choices.Select(next => (sum.Cost + next.Cost, sum.Up * next.Up, sum.Loss + next.Loss, sum.Kappa * next.Kappa)));
        }

        List<(double Cost, double Profit)> front = [];
        foreach (var point in all.Select(Totals).Order())
        {
            if (front.Count == 0 || point.Profit > front[^1].Profit)
            {
                front.Add(point);
            }
        }

        return front;
    }

    private (double Cost, double Profit) Totals((double Cost, double Up, double Loss, double Kappa) all)
    {
        var speed = machine.Production.Rate - all.Loss;
        var made = all.Up * speed * machine.Horizon;
        var bad = made * machine.Quality.DefectRateShifted * (1 - all.Kappa);
        var running = machine.Costs.Monitoring + all.Cost + machine.Costs.LostProduction * (1 - all.Up * speed / machine.Production.Rate);
        return (machine.Horizon * running + machine.Quality.DefectCost * bad, machine.Costs.Margin * (made - bad));
    }

    private IEnumerable<(double Cost, double Up, double Loss, double Kappa)> Choices(ComponentOptions part)
    {
        double H(double age) => Math.Pow(age / part.Scale!.Value, part.Shape!.Value) + part.BaseFailureRate * age;
        for (var steps = 1; steps * machine.AgeStep <= machine.MaxAge * (1 + 1e-12); steps++)
        {
            double w = steps * machine.AgeStep, start = 0, life = 0, failures = 0, aged = 0, inControl = 0;
            for (var pms = 0; w - start >= machine.AgeStep * (1 - 1e-12); pms++)
            {
                var from = start;
                (life, failures, aged) = (life + w - from, failures + part.FailureOnDemand + H(w) - H(from), aged + (w * w - from * from) / 2);
                inControl += Integrate.DoubleExponential(age => Math.Exp(H(from) - H(age)), from, w, 1e-9);
                var cost = pms * part.PmDuration * machine.Costs.PmLabour + failures * part.RepairDuration * machine.Costs.RepairLabour + part.ReplacementCost;
                var down = pms * part.PmDuration + part.ReplacementDuration + failures * part.RepairDuration;
                if (down < life)
                {
                    yield return (cost / life, 1 - down / life, part.SpeedLoss * aged / life, inControl / life);
                }

                start = w - part.PmEffectiveness * (w - from);
            }
        }
    }
}
