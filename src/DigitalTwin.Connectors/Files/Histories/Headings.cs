using DigitalTwin.Connectors.Files.Tables;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>Words that qualify a heading, or that show a column to have no bearing on a fit.</summary>
internal static class Headings
{
    /// <summary>Counts or readings may go up by one for a few rows, but not for this many.</summary>
    private const int ConvincingRows = 8;

    /// <summary>Figures about a job or a row, which are never an age, a reading or a count of lives.</summary>
    public static WordSet SideFigure { get; } = new(
        "cost costs price spend eur usd gbp kosten preis coût cout costo coste custo labor labour manhours actlabhrs downtime down "
        + "ttr mttr mtbf mttf wait waiting lead response delay stillstand ausfallzeit ausfalldauer arbeitszeit priority prio priorität wopriority "
        + "severity criticality row idx seq sequence record lfdnr unnamed0");

    /// <summary>May be how long a job took, or a figure from a plan, rather than how long a machine ran.</summary>
    public static WordSet JobLength { get; } = new(
        "duration dauer durée duración repair actual job work worked spent estimated est planned rated expected design warranty stop outage shift");

    /// <summary>Plainly how long something has run.</summary>
    public static WordSet RunningTime { get; } = new(
        "operating operation running run runtime uptime life lifetime age service cycles km miles mileage strokes ttf failure meter odometer counter "
        + "betriebsstunden laufzeit lebensdauer standzeit zählerstand between since tbf interarrival");

    public static WordSet Failure { get; } = new("failure failures failed fail fails ttf ausfall ausfälle ausgefallen deaths");

    public static WordSet Meter { get; } = new("meter odometer counter cumulative accumulated total zählerstand mileage");

    public static WordSet Gaps { get; } = new("uptime between tbf interarrival gap gaps interval zwischen entre");

    private static WordSet RowNumber { get; } = new("no nr number num index pos position line entry");

    private static WordSet Renewal { get; } = new("pm overhaul service replacement renewal maintenance wartung");

    public static WordSet Calendar { get; } = new("year jahr année año anno month monat mois mes quarter");

    /// <summary>Words about a row, which name no unit and no outcome.</summary>
    public static WordSet Remark { get; } = new(
        "fitter mechanic description desc text shorttext kurztext comment comments note notes remark remarks bemerkung technician tech operator crew craft by "
        + "supervisor planner person shift currency site siteid orgid plant werk department workcenter workctr ctr center centre status weekday");

    /// <summary>What a part is or where it worked. Such a column may name units, but it counts nothing.</summary>
    public static WordSet Trait { get; } = new(
        "id side hand serial line station position location cavity bay hall group subset batch lot model make type class grade version revision size supplier "
        + "vendor manufacturer material temperature temp celsius voltage volts load stress speed rpm pressure humidity week day order code sex level");

    /// <summary>Whether a column's heading or values show that it is a cost, a year, a row number or the like.</summary>
    public static bool IsSideFigure(this Table table, Column column) =>
        SideFigure.IsIn(column) || (Calendar.IsIn(column) && table.HoldsYears(column)) || IsRowNumber(table, column);

    /// <summary>Whether a column is known to say nothing of how many parts there were, or of which failed.</summary>
    public static bool IsBesideThePoint(this Table table, Column column) =>
        table.IsSideFigure(column) || Array.Exists([Remark, Trait, Calendar, JobLength], words => words.IsIn(column))
        || Array.Exists([Roles.Unit, Roles.Asset, Roles.Time, Roles.Order, Roles.Component], role => role.Score(column) > 0);

    /// <summary>The columns that pass a test, or all of them if none does.</summary>
    public static List<Column> Preferring(this List<Column> columns, Predicate<Column> test) => columns.FindAll(test) is [_, ..] some ? some : columns;

    /// <summary>Whether the heading says that each time counts from the event before.</summary>
    public static bool SaysGaps(Column column) =>
        Gaps.IsIn(column.Name.Replace('(', ' ')) || Since(column).Any(word => word is "last" or "previous" or "prev" or "prior" or "letztem" or "letzter");

    /// <summary>Whether the heading says that each time counts from the last PM or replacement.</summary>
    public static bool SaysSinceRenewal(Column column) => Renewal.IsIn([.. Since(column)]);

    public static IEnumerable<string> Since(Column column) =>
        ColumnRole.Words(column.Name.Replace('(', ' ')).SkipWhile(word => word is not ("since" or "seit")).Skip(1);

    /// <summary>"No." also heads a count, whose numbers repeat. Rows keep their numbers when they are sorted or filtered.</summary>
    private static bool IsRowNumber(Table table, Column column) => RowNumber.IsAllOf(column.Name) || column.Name == "#"
        ? table.HoldsCounts(column) && !UnitRows.Repeats(table, column) && (table.AllRows.Count >= ConvincingRows || table.NumbersTheRows(column))
        : Roles.Time.Score(column) + Roles.Value.Score(column) + Roles.Unit.Score(column) == 0
            && (column.Index == 0 || table.AllRows.Count >= ConvincingRows) && table.NumbersTheRows(column);
}
