using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Ageing;
using DigitalTwin.Core.Policies.Wear.Learning;

namespace DigitalTwin.Core.Policies.WearCycle.Live;

/// <summary>
/// Keeps the place in the rotation. A plant that names no product is taken to follow it, and one that names no next order to go on from its last product.
/// </summary>
internal sealed class ProductTurns(WearCycleOptions machine, WearCycleState state)
{
    private readonly NameList _names = machine.Names;

    public int Making => _names.IndexOf(state.Previous) is { } previous ? After(previous) : _names.IndexOf(state.Making) ?? 0;

    /// <summary>The report with the products that it leaves unsaid, and whether it ends a lot.</summary>
    /// <param name="announces">Whether it names a next order.</param>
    public (PlantEvent Report, bool IsChangeover) Complete(ProductionReport report, Moment moment, bool announces)
    {
        var made = _names.IndexOf(report.Product) ?? Making;
        var isChangeover = report.LotEnd || (moment.EndedLot is not null && made == Making && !moment.IsLotOpen);
        state.Ended = moment.EndedLot is { } lot ? lot with { Product = NameOf(isChangeover ? made : Making) } : state.Ended;

        // An order that was announced during this lot is still to come.
        var waiting = state is { IsAnnounced: true, Work.Order: { From: null } order } ? _names.IndexOf(order.Product) : null;
        waiting = waiting == made && made != Making ? null : waiting;
        var following = _names.IndexOf(report.NextProduct) ?? waiting ?? (isChangeover || moment.IsLotOpen ? After(made) : made);
        state.IsAnnounced = announces || waiting is not null || (state.IsAnnounced && !isChangeover);
        state.Making = NameOf(isChangeover || (announces && !moment.IsLotOpen) ? following : made);
        state.Previous = isChangeover && !state.IsAnnounced ? NameOf(made) : null;
        var completed = report with
        {
            Product = report.Product is null && moment.Made == 0 ? null : NameOf(made),
            NextProduct = announces || (isChangeover && waiting is null) ? NameOf(following) : null,
        };
        return (completed, isChangeover);
    }

    /// <summary>The product that advice is about, and its quantity unless that is a whole planned lot. During a lot, that is what is left of it.</summary>
    public (int Product, double? Quantity) Next(WearCycleOptions learned, double cycleTime)
    {
        var order = state.IsAnnounced ? state.Work.Order : null;
        if (order is { From: null })
        {
            return (_names.IndexOf(order.Product) ?? Making, order.Quantity);
        }

        var product = learned.Products[Making];
        var (whole, made) = (order?.Quantity ?? product.Demand * cycleTime, state.Ended is null ? product.Rate * (state.RunningTime - state.LotStart) : 0);
        return made <= 0 ? (Making, order?.Quantity) : made < WorkTracker.NearlyMade * whole ? (Making, whole - made) : (After(Making), null);
    }

    private int After(int product) => (product + 1) % machine.Products.Count;

    private string NameOf(int product) => machine.Products[product].Name.Trim();
}
