using DigitalTwin.Connectors.Files.Tables;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>The columns that histories have, with their usual headings in lower case and without spaces.</summary>
internal static class Roles
{
    private const string Machines =
        "id tool machine asset equipment device system item specimen sample serial name tag tagname varname sensor case engine assetnum equnr vehicle "
        + "werkzeug maschine anlage einheit outil équipement equipement herramienta máquina maquina equipo equipamento utensile macchina 刀具 设备 工具";

    private const string Times = "time date timestamp age hours cycles days minutes life removed";

    public static ColumnRole Unit { get; } = new(
        "unit", "the name of the tool or machine", $"{Machines} part component edge insert cutter drill blade wheel punch");

    /// <summary>The unit of a log, in which a part or component is something else.</summary>
    public static ColumnRole Asset { get; } = new(
        "unit",
        "the name of the machine",
        $"{Machines} pump compressor press truck turbine",
        "equipment equip asset machine functionallocation functionalloc funcloc functlocation location line tplnr technplatz technischerplatz",
        "type class category group model status age hours cost count criticality date time item");

    /// <summary>Never looked for: a column headed "unit" turns out to be this when it holds mm or the like.</summary>
    public static ColumnRole Measure { get; } = new(
        "measure", "the unit of measure", "mm µm μm um micron microns cm inch inches mil mils percent ah mah bar mms hours cycles days km");

    public static ColumnRole Time { get; } = new(
        "time",
        "the time",
        "t date datetime timestamp timestring age hours hour h hrs minutes min seconds days day weeks week "
        + "months month years year cycle cycles strokes km miles mileage operatinghours runninghours runtime life lifetime ttf duration "
        + "timetofailure hourstofailure cyclestofailure failuretime kilometers kilometres kilocycles megacycles revolutions distance "
        + "zeit datum zeitstempel stunden betriebsstunden lebensdauer laufzeit standzeit zyklen temps heures fecha tiempo horas ore tempo 时间 日期 時間",
        $"{Times} hrs weeks months years km miles strokes meter odometer runtime uptime lifetime tbf interarrival stunden betriebsstunden zählerstand");

    public static ColumnRole Value { get; } = new(
        "value",
        "the wear reading",
        "wear reading measurement varvalue vb vbmax flankwear toolwear degradation "
        + "wert messwert verschleiß verschleiss usure valeur desgaste valor usura 磨损 摩耗",
        "wear value reading vb vbmax degradation");

    /// <summary>Never looked for: only the user knows what the wear depends on.</summary>
    public static ColumnRole Condition { get; } = new("condition", "a working condition", "")
    {
        Flag = "--condition",
        Help = "A column with a working condition, such as a speed or a material; repeatable",
    };

    public static ColumnRole Failed { get; } = new(
        "failed",
        "whether the part failed, or how many did",
        "failure fail event status state outcome result broken ausgefallen ausfall zustand",
        "failed failure failures fail fails broken event events status state outcome result reason uncensored dead died fs "
        + "ausgefallen ausfall ausfälle grund ausbaugrund état etat statut estado stato défaillance falla fallo guasto",
        "mode modes cause code description cost not no non");

    public static ColumnRole Censored { get; } = new(
        "censored",
        "whether the part was still sound, or how many were",
        "censor censoring cens suspended suspension survived running rightcensored zensiert notfailed nofailure nonfailed runout",
        "censored censor censoring suspended suspension suspensions survived survivors surviving unfailed still inservice inuse");

    public static ColumnRole Mode { get; } = new(
        "mode",
        "the failure mode",
        "failuremode failuremodes failmode modeoffailure failurecause causeoffailure failuretype typeoffailure failurecode failuremechanism cause "
        + "problemcode damagecode ausfallart ausfallursache fehlerart schadensart ursache modededéfaillance mododefalla mododefallo");

    public static ColumnRole Count { get; } = new(
        "count",
        "the number of parts in the row",
        "n number units parts quantity qty frequency freq anzahl counts menge stück stk pcs nombre quantité cantidad quantità aantal "
        + "numberinstate numberingroup noinstate",
        "count qty quantity anzahl numberofunits numberofparts numberofitems noofunits noofparts noofitems numunits nunits",
        $"{Times} cycle stroke strokes cost repair repairs");

    public static ColumnRole Inspected { get; } = new(
        "inspected",
        "the number of parts that were inspected once, at that age",
        "numberinspected noinspected ninspected unitsinspected examined");

    public static ColumnRole Entry { get; } = new(
        "entry",
        "the age from which the part was watched",
        "entryage entrytime ageatentry truncation truncated lefttruncation",
        "entry truncation truncated",
        "no nr number id date");

    public static ColumnRole Lower { get; } = new(
        "lower",
        "the last age at which the part was sound",
        "left from start lowerbound lastgood lastok intervalstart von time1 l lo",
        "lower left last previous letzte",
        "censored truncation truncated cost pm service repair overhaul maintenance name changed modified since");

    public static ColumnRole Upper { get; } = new(
        "upper",
        "the age at which it was found failed",
        "right to end upperbound firstbad foundfailed intervalend bis time2 r hi",
        "upper right found",
        "censored");

    public static ColumnRole Installed { get; } = new(
        "installed",
        "the date or meter reading at which the part was new",
        "installdate installationdate dateinstalled installedon startdate fitted inservice einbau einbaudatum",
        "installed install installation fitted commissioned commissioning mounted einbau eingebaut inbetriebnahme instalación instalacion "
        + "inservicedate inservicesince dateinservice startupdate datein dateon miseenservice",
        "cost by");

    public static ColumnRole Event { get; } = new(
        "event",
        "the kind of event",
        "kind type eventtype action activity status worktype ordertype maintenance ereignis art wotype auart auftragsart meldungsart qmart",
        "type typ kind event activity action category breakdown failed failure tipo nature",
        "date time priority asset equipment machine component part unit cost duration mode code description");

    public static ColumnRole Component { get; } = new(
        "component",
        "the component of the machine that was worked on",
        "comp part subsystem subassembly assembly objectpart failedpart failedcomponent bauteil komponente baugruppe composant componente",
        "failure ausfall");

    /// <summary>The count of a log, in which a quantity is one of spare parts.</summary>
    public static ColumnRole Failures { get; } = new(
        "count",
        "the number of failures in the row",
        "n failures breakdowns events repairs numberoffailures nooffailures failurecount numberofevents numberofrepairs anzahl");

    public static ColumnRole Replaced { get; } = new(
        "replaced", "whether the work brought a new part", "renewed replacement partreplaced componentreplaced newpart getauscht ausgetauscht");

    public static ColumnRole Order { get; } = new(
        "order",
        "the number of the work order",
        "workorder wo wonum workorderid notification aufnr qmnum auftrag auftragsnummer meldung ordre orden ordine ticket");

    public static ColumnRole Status { get; } = new(
        "status", "the status of the work order", "state", "status state systemstatus anwenderstatus statut estado stato");

    public static ColumnRole Usage { get; } = new(
        "usage",
        "the hours that the unit runs in a day",
        "hoursperday hrsperday hperday hoursday hrsday hday hoursrunperday runhoursperday runninghoursperday operatinghoursperday dailyhours "
        + "dailyrunninghours dailyoperatinghours stundenprotag");
}
