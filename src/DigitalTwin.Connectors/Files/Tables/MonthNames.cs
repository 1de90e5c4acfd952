using System.Text.RegularExpressions;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Turns a date with the month's name in a European language into English. The program carries no culture data to do it with.</summary>
internal static partial class MonthNames
{
    private const int ShortestName = 3;

    /// <summary>English first; then German, French, Spanish, Italian, Portuguese, Dutch, Scandinavian, Polish and Czech, where they differ.</summary>
    private static readonly string[] Months =
    [
        "january januar jänner janvier enero gennaio janeiro januari styczeń stycznia leden ledna",
        "february februar février fevrier febrero febbraio fevereiro februari luty lutego únor února",
        "march märz maerz mrz mars marzo março marco maart mrt marts marzec marca březen března",
        "april avril abril aprile kwiecień kwietnia duben dubna",
        "may mai mayo maggio maio mei maj maja květen května",
        "june juni juin junio giugno junho czerwiec czerwca červen června",
        "july juli juillet julio luglio julho lipiec lipca červenec července",
        "august août aout agosto augustus augusti sierpień sierpnia srpen srpna",
        "september septembre septiembre setiembre settembre setembro wrzesień września září",
        "october oktober octobre octubre ottobre outubro październik października říjen října",
        "november novembre noviembre novembro listopad listopada listopadu",
        "december dezember décembre decembre diciembre dicembre dezembro desember grudzień grudnia prosinec prosince",
    ];

    /// <summary>Each name, and each start of a name that fits only one month.</summary>
    private static readonly Dictionary<string, string> English = Months
        .SelectMany(month => month.Split(' ').SelectMany(name => Enumerable.Range(ShortestName, name.Length - ShortestName + 1)
            .Select(length => (Start: name[..length], IsWhole: length == name.Length, Month: month[..ShortestName]))))
        .GroupBy(entry => entry.Start)
        .Where(alike => alike.Any(entry => entry.IsWhole) || alike.DistinctBy(entry => entry.Month).Count() == 1)
        .ToDictionary(alike => alike.Key, alike => alike.MaxBy(entry => entry.IsWhole).Month, StringComparer.OrdinalIgnoreCase);

    /// <summary>Any other text comes back as it is.</summary>
    public static string ToEnglish(string text) =>
        Date().Match(text) is { Success: true } match && English.TryGetValue(match.Groups["month"].Value, out var month)
            ? $"{match.Groups["day"].Value} {month} {match.Groups["year"].Value} {match.Groups["clock"].Value}".Trim()
            : text;

    // As in "Montag, 1. März 2021", "1er mars 2021 à 08:30", "1 de marzo de 2021" and "01-mrt-21".
    [GeneratedRegex(
        @"^(?:(?:[\p{L}-]+\.?,? )?(?<day>[0-9]{1,2})(?:er|º|°)?[-/. ]*(?:de )?)?(?<month>\p{L}{3,})[-/., ]*(?:del? )?(?<year>[0-9]{4}|[0-9]{2})(?: ?r\.)?"
        + @"(?:,? (?:\p{L}{1,4}\.? )?(?<clock>[0-9]{1,2}:.*?)(?: Uhr)?)?$")]
    private static partial Regex Date();
}
