using DigitalTwin.Connectors.Files.Tables;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>Words that qualify a heading, or that show a column to have no bearing on a fit.</summary>
internal static class Headings
{
    /// <summary>Counts or readings may go up by one for a few rows, but not for this many.</summary>
    private const int ConvincingRows = 8;

    /// <summary>Figures about a job or a row, which are never an age, a reading or a count of lives.</summary>
    public static WordSet SideFigure { get; } = new(
        "cost costs price amount spend eur usd gbp kosten preis coût cout costo coste custo labor labour manhours actlabhrs downtime down "
        + "ttr mttr mtbf mttf wait waiting lead response delay stillstand ausfallzeit ausfalldauer arbeitszeit priority prio priorität wopriority "
        + "severity criticality row index idx no nr seq sequence record lfdnr unnamed0");

    /// <summary>May be how long a job took, or a figure from a plan, rather than how long a machine ran.</summary>
    public static WordSet JobLength { get; } = new(
        "duration dauer durée duración repair actual job work worked spent estimated est planned rated expected design warranty stop outage shift");

    /// <summary>Plainly how long something has run.</summary>
    public static WordSet RunningTime { get; } = new(
        "operating operation running run runtime life lifetime age service cycles km miles mileage strokes ttf failure meter odometer counter "
        + "betriebsstunden laufzeit lebensdauer standzeit zählerstand between since tbf interarrival");

    public static WordSet Meter { get; } = new("meter odometer counter cumulative accumulated total zählerstand mileage");

    public static WordSet Gaps { get; } = new("between tbf interarrival gap gaps interval zwischen entre");

    private static WordSet RowNumber { get; } = new("number num pos position line");

    private static WordSet Renewal { get; } = new("pm overhaul service replacement renewal maintenance wartung");

    public static WordSet Calendar { get; } = new("year jahr année año anno month monat mois mes quarter");

    /// <summary>Words about a row, which name no unit and no outcome.</summary>
    public static WordSet Remark { get; } = new(
        "fitter mechanic description desc text shorttext kurztext comment comments note notes remark remarks bemerkung technician tech operator crew craft by "
        + "supervisor planner person shift currency site siteid orgid plant werk department workcenter workctr ctr center centre status weekday");

    /// <summary>What a part is or where it worked. Such a column may name units, but it counts nothing.</summary>
    public static WordSet Trait { get; } = new(
        "id serial line station position location cavity bay hall group subset batch lot model make type class grade version revision size supplier "
        + "vendor manufacturer material temperature temp celsius voltage volts load stress speed rpm pressure humidity week day order code sex level");

    /// <summary>Whether a column's heading or values show that it is a cost, a year, a row number or the like.</summary>
    public static bool IsSideFigure(this Table table, Column column) =>
        (SideFigure.IsIn(column) && (SideFigure.IsAllOf(column.Name) || ColumnRole.Words(column.Name).Except(["no", "nr", "index"]).Any(SideFigure.IsIn)))
        || (Calendar.IsIn(column) && table.HoldsYears(column))
        || (Roles.Time.Score(column) + Roles.Value.Score(column) + Roles.Unit.Score(column) == 0
            && (column.Index == 0 || RowNumber.IsAllOf(column.Name) || column.Name == "#" || table.AllRows.Count >= ConvincingRows)
            && table.NumbersTheRows(column));

    /// <summary>Whether a column is known to say nothing of how many parts there were, or of which failed.</summary>
    public static bool IsBesideThePoint(this Table table, Column column) =>
        table.IsSideFigure(column) || Array.Exists([Remark, Trait, Calendar, JobLength], words => words.IsIn(column))
        || Array.Exists([Roles.Unit, Roles.Asset, Roles.Time, Roles.Order, Roles.Component], role => role.Score(column) > 0);

    /// <summary>Whether the heading says that each time counts from the event before.</summary>
    public static bool SaysGaps(Column column) =>
        Gaps.IsIn(column.Name.Replace('(', ' ')) || Since(column).Any(word => word is "last" or "previous" or "prev" or "prior" or "letztem" or "letzter");

    /// <summary>Whether the heading says that each time counts from the last PM or replacement.</summary>
    public static bool SaysSinceRenewal(Column column) => Renewal.IsIn([.. Since(column)]);

    public static IEnumerable<string> Since(Column column) =>
        ColumnRole.Words(column.Name.Replace('(', ' ')).SkipWhile(word => word is not ("since" or "seit")).Skip(1);
}
