using System.Text.Json.Serialization;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Policies.Wear.Learning;

/// <summary>An order that the plant has said is next.</summary>
/// <param name="Term">Of its product, in the estimator.</param>
/// <param name="From">The running time at which it began; null while the lot before it is still being made.</param>
internal sealed record AnnouncedOrder(string? Product, int? Term, double? Quantity, double? From)
{
    /// <summary>Whether the quantity is the twin's own choice.</summary>
    [JsonIgnore]
    public bool IsPlanned { get; init; }
}

/// <summary>Items that have been reported, and whose running time is still to come.</summary>
internal sealed record UntimedItems(int? Term, bool EndsLot);

/// <summary>Tells the estimator what the machine makes, and keeps the order that is next.</summary>
internal sealed class WorkTracker
{
    /// <summary>An order counts as made when this share of its running time has passed, since its report may come after its reading.</summary>
    public const double NearlyMade = 0.9;

    public string? Product { get; set; }

    /// <summary>The running time of the last report of items. The next one names the product of the time since.</summary>
    public double ReportedAt { get; set; }

    /// <summary>Whether a lot's running time comes after its report, as when only readings carry the hour meter. A life's first lot shows that.</summary>
    public bool IsTimeLate { get; set; }

    public UntimedItems? Untimed { get; set; }

    public AnnouncedOrder? Order { get; set; }

    /// <summary>Counts the orders announced, and the changes of product or conditions: the news after which advice is judged afresh.</summary>
    public int Changes { get; set; }

    /// <summary>Whether the product that was made up to a running time is known, or is always the same.</summary>
    public bool IsNamed(double runningTime) =>
        Product is null || ReportedAt >= runningTime || Untimed is not null || Order is { Product: not null, From: not null };

    /// <summary>Names the product of the running time that a report is of. It comes before any reading is placed in that time.</summary>
    /// <returns>Whether it is another product than was thought.</returns>
    public bool Made(ProductionReport report, Moment moment, WearEstimator estimator, WearPrior prior)
    {
        var isOther = report.Product is not null && !report.Product.Equals(Product, StringComparison.OrdinalIgnoreCase);
        var (endsLot, born) = (report.LotEnd || (moment.EndedLot is not null && !isOther), estimator.History.Born ?? 0);
        if (moment.Made > 0 && (ReportedAt <= born || moment.Ran > 0))
        {
            IsTimeLate = moment.Ran == 0 && moment.RunningTime <= Math.Max(born, ReportedAt);
        }

        var (isLate, term) = (moment.Made > 0 && IsTimeLate, estimator.Products.Lots.LastOrDefault()?.Term);
        if ((Product = report.Product ?? Product) is not null && (moment.Made > 0 || isOther))
        {
            term = estimator.Set(prior, ProductCondition(Product), moment.Made > 0 && !isLate ? ReportedAt : moment.RunningTime);
        }

        Untimed = isLate ? new UntimedItems(term, endsLot) : Untimed;
        if (Product is not null && !isLate)
        {
            estimator.Products.Add(term, moment.Made > 0 ? moment.RunningTime - ReportedAt : 0, endsLot);
        }

        // An order ends with its lot, or when another product is made in its place.
        var isOrdered = Order?.Product?.Equals(Product, StringComparison.OrdinalIgnoreCase) ?? true;
        Order = Order switch
        {
            { From: null } when isOther && isOrdered => report.LotEnd && moment.Made > 0 ? null : Order with { From = ReportedAt },
            { From: not null } when (isOther && !isOrdered) || (moment.Made > 0 && endsLot) => null,
            _ => Order,
        };
        ReportedAt = moment.Made > 0 || isOther ? moment.RunningTime : ReportedAt;
        Changes += isOther && !report.LotEnd ? 1 : 0;
        return isOther && estimator.History.Conditions.CanVary;
    }

    /// <returns>Whether there is a new order to advise on.</returns>
    public bool Announce(ProductionReport report, Moment moment, WearEstimator estimator, WearPrior prior)
    {
        // The product and the quantity may come in messages of their own, and a polled tag repeats them all the time.
        var unrun = Order is { From: var from } && !(from < moment.RunningTime) ? Order : null;
        var (product, quantity) = (report.NextProduct ?? unrun?.Product, report.NextQuantity ?? unrun?.Quantity);
        var isNew = (report.NextProduct is { } named && named != Order?.Product) || (report.NextQuantity is { } items && items != Order?.Quantity);
        if (isNew)
        {
            var term = product is null ? null : estimator.Register(prior, ProductCondition(product), moment.RunningTime);
            (Order, Changes) = (new AnnouncedOrder(product, term, quantity, null), Changes + 1);
        }

        return isNew;
    }

    /// <summary>Begins the announced order once the lot before it has ended, and its running time is known.</summary>
    /// <param name="isLotOpen">Whether a lot is being made whose end will be reported.</param>
    /// <returns>Whether it has just begun.</returns>
    public bool Proceed(Moment moment, bool isLotOpen, WearEstimator estimator, WearPrior prior)
    {
        if (Untimed is var (term, endsLot) && moment.Ran > 0)
        {
            estimator.Products.Add(term, Product is null ? 0 : moment.Ran, endsLot);
            (Untimed, ReportedAt) = (null, moment.RunningTime);
        }

        if (Order is not { From: null } || isLotOpen || Untimed is not null)
        {
            return false;
        }

        (Order, Product) = (Order with { From = moment.RunningTime }, Order.Product ?? Product);
        if (Order.Product is not null)
        {
            estimator.Set(prior, ProductCondition(Order.Product), moment.RunningTime);
        }

        return true;
    }

    /// <summary>The announced order, with the items that are left of it; null if there is none, or it has been made.</summary>
    public AnnouncedOrder? Next(double runningTime, double rate) =>
        Order is { Quantity: { } quantity, From: { } from } && (runningTime - from) * rate is var made
            ? made < NearlyMade * quantity ? Order with { Quantity = quantity - made } : null
            : Order;

    private static Condition ProductCondition(string product) => new(ConditionTerm.Product, Text: product);
}
