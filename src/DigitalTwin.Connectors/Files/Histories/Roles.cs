using DigitalTwin.Connectors.Files.Tables;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>The columns that histories have, with their usual headings in lower case and without spaces.</summary>
internal static class Roles
{
    public static ColumnRole Unit { get; } = new(
        "unit",
        "the name of the tool or machine",
        "id tool machine asset equipment device system item part component specimen sample serial name tag tagname varname sensor case edge engine "
        + "insert cutter drill blade wheel punch "
        + "werkzeug maschine anlage einheit outil herramienta máquina maquina utensile 刀具 设备 工具");

    /// <summary>Never looked for: a column headed "unit" turns out to be this when it holds mm or the like.</summary>
    public static ColumnRole Measure { get; } = new(
        "measure", "the unit of measure", "mm µm μm um micron microns cm inch inches mil mils percent ah mah bar mms hours cycles days km");

    public static ColumnRole Time { get; } = new(
        "time",
        "the time",
        "t date datetime timestamp timestring age hours hour h hrs minutes min seconds days day weeks week "
        + "months month years year cycle cycles strokes km miles mileage operatinghours runninghours runtime life lifetime ttf duration "
        + "zeit datum zeitstempel stunden betriebsstunden lebensdauer temps heures fecha tiempo horas 时间 日期 時間",
        "time date timestamp age hours cycles days minutes life removed");

    public static ColumnRole Value { get; } = new(
        "value",
        "the wear reading",
        "wear reading measurement varvalue vb vbmax flankwear toolwear degradation "
        + "wert messwert verschleiß verschleiss usure valeur desgaste valor usura 磨损 摩耗",
        "wear value reading vb vbmax degradation");

    /// <summary>Never looked for: only the user knows what the wear depends on.</summary>
    public static ColumnRole Condition { get; } = new("condition", "a working condition, such as a speed or a material", "") { Flag = "--condition" };

    public static ColumnRole Failed { get; } = new(
        "failed", "whether the part failed", "failure fail event status state outcome result broken ausgefallen ausfall zustand");

    public static ColumnRole Censored { get; } = new(
        "censored", "whether the part was still sound", "censor censoring cens suspended suspension survived running rightcensored zensiert");

    public static ColumnRole Count { get; } = new(
        "count", "the number of parts in the row", "n number units parts quantity qty frequency freq anzahl");

    public static ColumnRole Entry { get; } = new(
        "entry", "the age from which the part was watched", "entryage entrytime ageatentry truncation truncated lefttruncation");

    public static ColumnRole Lower { get; } = new(
        "lower", "the last age at which the part was sound", "left from start lowerbound lastgood lastok intervalstart von");

    public static ColumnRole Upper { get; } = new(
        "upper", "the age at which it was found failed", "right to end upperbound firstbad foundfailed intervalend bis");

    public static ColumnRole Installed { get; } = new(
        "installed",
        "the date or meter reading at which the part was new",
        "installdate installationdate dateinstalled installedon startdate fitted inservice einbau einbaudatum");

    public static ColumnRole Event { get; } = new(
        "event", "the kind of event", "kind type eventtype action activity status worktype ordertype maintenance ereignis art");
}
