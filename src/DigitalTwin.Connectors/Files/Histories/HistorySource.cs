using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>How a file was understood. Commands show all of it, so that a wrong guess cannot go unseen.</summary>
/// <param name="Columns">Which column was taken for what.</param>
/// <param name="TimeUnit">The unit into which dates were turned; null where the times were plain numbers.</param>
/// <param name="Account">What else there is to say of the reading, such as what each code was taken for, in sentences.</param>
/// <param name="Warnings">What was assumed or left out.</param>
internal sealed record HistorySource(string Columns, string? TimeUnit, IReadOnlyList<string> Account, IReadOnlyList<Warning> Warnings)
{
    /// <summary>Whether this is one of several groups, for all of which the columns are told once.</summary>
    public bool IsOfGroup { get; init; }

    public string Describe() => string.Join(
        Environment.NewLine,
        IsOfGroup ? Account : [$"Read {Columns}." + (TimeUnit is null ? "" : $" Times are in {TimeUnit}s (see --time-unit)."), .. Account]);

    /// <summary>With what has been noted of these files since they were last asked.</summary>
    public HistorySource With(params IEnumerable<ReadingNotes> files)
    {
        var source = this;
        foreach (var (index, notes) in files.Index())
        {
            var (account, warnings) = notes.Take();
            var file = index == 0 ? "" : $"{Path.GetFileName(notes.Path)}: ";
            source = source with
            {
                Account = [.. source.Account, .. account.Select(sentence => file + sentence)],
                Warnings = [.. source.Warnings, .. warnings.Select(warning => warning with { Message = file + warning.Message })],
            };
        }

        return source;
    }
}
