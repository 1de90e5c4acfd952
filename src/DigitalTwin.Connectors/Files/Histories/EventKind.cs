using DigitalTwin.Connectors.Files.Tables;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>What a row of a log, or of a table of lives, records.</summary>
internal enum EventKind
{
    Start,
    Failure,

    /// <summary>A failure that is mended with a new part.</summary>
    FailureAndReplacement,

    /// <summary>The part had failed at some time before the row's age.</summary>
    FoundFailed,

    /// <summary>The part failed between the row's two ages.</summary>
    FailedBetween,

    Pm,
    Replacement,

    /// <summary>The record stops, with the part still sound.</summary>
    End,

    Ignore,
}

internal static class EventKinds
{
    public const string Failures =
        "f failed failure failures fail broken breakdown fault corrective correctivemaintenance breakdownmaintenance cm em emergency emergencymaintenance "
        + "unplanned unscheduled reactive ausgefallen ausfall defekt kaputt störung instandsetzung panne défaillance défaillant correctif "
        + "avería averia falla fallo correctivo guasto correttiva falha corretiva storing";

    public const string Pms =
        "pm preventive preventative preventivemaintenance preventativemaintenance planned plannedmaintenance scheduled scheduledmaintenance overhaul "
        + "wartung vorbeugend geplant préventif preventif préventive preventivo preventiva preventief";

    public const string Ends = "end censored suspended suspension retired endofobservation endoftest endofstudy running stillrunning inservice ende";

    /// <summary>The words of a maintenance log.</summary>
    public static Vocabulary<EventKind> InLogs { get; } = new(
        (EventKind.Failure, $"{Failures} repair repaired reparatur réparation reparación riparazione 1"),
        (EventKind.Pm, $"{Pms} service"),
        (EventKind.Replacement, "replacement replaced replace renewal preventivereplacement plannedreplacement austausch remplacement reemplazo sostituzione"),
        (EventKind.Start, "start new installed install installation commissioned"),
        (EventKind.End, $"{Ends} 0"),
        (EventKind.Ignore, "ignore inspection insp calibration inspektion inspección ispezione"));

    public static bool IsFailure(this EventKind kind) => kind is >= EventKind.Failure and <= EventKind.FailedBetween;

    /// <summary>The kind that a user's word stands for.</summary>
    public static EventKind? Parse(string word) => string.Concat(word.Where(char.IsLetter)).ToUpperInvariant() switch
    {
        "FAILUREREPLACEMENT" or "FAILUREANDREPLACEMENT" => EventKind.FailureAndReplacement,
        "LEFT" or "LEFTCENSORED" => EventKind.FoundFailed,
        "RIGHT" or "RIGHTCENSORED" => EventKind.End,
        "INTERVAL" or "INTERVALCENSORED" => EventKind.FailedBetween,
        var letters => InLogs.Find(new Cell(letters)),
    };
}
