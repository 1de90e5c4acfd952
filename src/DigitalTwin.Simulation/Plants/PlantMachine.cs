using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation.Wear;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Simulation.Plants;

/// <summary>A wear machine of a simulated plant, and the best fixed plan for it if a crew were always at hand.</summary>
/// <param name="LeastCostRate">Of its own policy then, per time unit.</param>
internal sealed record PlantMember(Machine Machine, WearMachineOptions Options, WearPlan Plan, double LeastCostRate)
{
    public WorkCalendar Calendar => Options.RunningCalendar ?? WorkCalendar.Always;

    public double UnitHours => Options.TimeUnit.Hours();

    public TimeSpan Duration => TimeSpan.FromSeconds(Math.Round(Options.Maintenance.Preventive.Duration * UnitHours * TimeSpan.SecondsPerHour));

    public double StopCost => Options.AssignedLine?.StopCost ?? 0;
}

/// <summary>
/// A member in the plant's time. A job takes effect as of the inspection before it, and a stop takes no running time. A failure is found at an
/// inspection, and mended at once.
/// </summary>
internal sealed class PlantMachine
{
    /// <summary>Wear is drawn in this many steps for each planned run, so that the runs of a machine without lots end on steps and are exact.</summary>
    private const int StepsPerRun = 8;

    private readonly WearTruth _truth;
    private readonly SimulatedWearMachine _machine;
    private (double LotSize, int Lots) _run;
    private double _luck;

    public PlantMachine(PlantMember member, int seed, DateTimeOffset start)
    {
        _truth = new WearTruth(member.Options) { Step = member.Plan.LotSize / member.Options.Production.Rate / StepsPerRun };
        (Member, _machine, Inspection) = (member, new SimulatedWearMachine(_truth, seed), start);
    }

    public PlantMember Member { get; }

    /// <summary>The time of the next one.</summary>
    public DateTimeOffset Inspection { get; private set; }

    /// <summary>The share of the way to failure that it has gone.</summary>
    public double Worn => _machine.Wear / _truth.Limit;

    /// <summary>
    /// So far, with each run's failure counted by its probability and not by its luck, which leaves the mean as it is and takes most of the noise away
    /// (a control variate; Law, "Simulation Modeling and Analysis", 11.4).
    /// </summary>
    public double Cost => _machine.Ledger.Now.Cost - _luck;

    public int Failures { get; private set; }

    public int Pms { get; private set; }

    /// <summary>Ends the run that was begun, and gives all that the machine reports then.</summary>
    public List<PlantEvent> Inspect()
    {
        if (_run == default)
        {
            return [_machine.Start()];
        }

        var (options, risk) = (Member.Options, Risk());
        var events = _machine.Make(_run.LotSize, _run.Lots);
        var excess = options.Maintenance.Corrective.Cost - options.Maintenance.Preventive.Cost + Member.StopCost
            + options.Quality.WornRunningCost * _run.LotSize / 2;
        _luck += ((Worn >= 1 ? 1 : 0) - risk) * excess ?? 0;
        if (Worn >= 1)
        {
            Failures++;
            events.Add(_machine.Maintain());
        }
        else if (events.OfType<QualityCheck>().Any(check => check.Alarm))
        {
            events.Add(_machine.CheckProcess());
        }

        return events;
    }

    /// <summary>A lot lasts until its stock is gone.</summary>
    public void Begin(double lotSize, int lots)
    {
        _run = (lotSize, lots);
        var hours = lots * lotSize / Member.Options.Production.Demand * Member.UnitHours;
        var calendar = Member.Options.RunningCalendar;
        Inspection = (calendar is null ? Inspection.AddHours(hours) : calendar.After(Inspection, hours)) ?? DateTimeOffset.MaxValue;
    }

    public MaintenanceDone Maintain()
    {
        Pms++;
        return _machine.Maintain();
    }

    /// <summary>Null where the run does not end on a step of the wear, so that the gamma distribution is not quite its own.</summary>
    private double? Risk() => Member.Options is { Production.MakesLots: false, Inspection.MaxInterval: null }
        ? 1 - Gamma.CDF(_run.LotSize / _truth.Life * _truth.Limit / _truth.Scale, 1 / _truth.Scale, _truth.Limit - _machine.Wear)
        : null;
}
