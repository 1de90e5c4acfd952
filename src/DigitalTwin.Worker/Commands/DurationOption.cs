using System.CommandLine;
using DigitalTwin.Core;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Worker.Commands;

/// <summary>A flag that takes a duration such as 30s or 5min. A bare number is seconds.</summary>
internal sealed class DurationOption : Option<TimeSpan?>
{
    /// <summary>The longest that a timer can wait.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromDays(45);

    public DurationOption(string name, string description)
        : base(name)
    {
        (Description, HelpName) = (description, "DURATION");
        CustomParser = argument =>
        {
            var text = argument.Tokens[0].Value;
            var duration = Durations.Parse(text) ?? Durations.Parse($"{text}s");
            if (!(duration <= Longest))
            {
                argument.AddError($"{name} must be a duration of up to {Longest.Show()}, such as 30s or 5min, but is {Spelling.Quote(text)}.");
            }

            return duration;
        };
    }
}
