using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Twins;

/// <summary>Items and lots, from counts or counters.</summary>
internal sealed class ProductionTally
{
    public Counter Items { get; set; } = new();

    public Counter Defectives { get; set; } = new();

    public double TotalMade { get; set; }

    public string? Product { get; set; }

    public double InLot { get; set; }

    /// <summary>True from a lot's end until the next item, so that the change of product that follows ends no second lot.</summary>
    public bool IsBetweenLots { get; set; }

    public Moment Unchanged() => new() { TotalMade = TotalMade, Product = Product };

    public Moment Add(ProductionReport report)
    {
        var counted = report.Total is { } total ? Items.Advance(total, report.WrapAt) : 0;
        var made = report.Count ?? counted;
        var isRunningCounter = report.Count is null && (Items.Level is not null || TotalMade == 0);
        var defective = report.Defective is { } bad && isRunningCounter ? Defectives.Advance(bad, report.WrapAt) : report.Defective;

        Lot? ended = null;
        if (report.Product is { } product && !product.Equals(Product, StringComparison.OrdinalIgnoreCase))
        {
            ended = Product is null || IsBetweenLots ? null : EndLot(InLot);
            Product = product;
        }

        TotalMade += made;
        InLot += made;
        IsBetweenLots &= made == 0;
        if (report.LotEnd)
        {
            ended = EndLot(InLot);
        }
        else if (report.LotSize is { } size && InLot >= size)
        {
            ended = EndLot(InLot - InLot % size);
        }

        return Unchanged() with { Made = made, Defective = defective, EndedLot = ended };
    }

    private Lot EndLot(double items)
    {
        InLot -= items;
        IsBetweenLots = InLot == 0;
        return new Lot(Product, items);
    }
}
