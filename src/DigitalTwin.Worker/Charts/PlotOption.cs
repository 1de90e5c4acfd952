using System.CommandLine;

namespace DigitalTwin.Worker.Charts;

/// <summary>The <c>--plot FILE</c> flag.</summary>
internal sealed class PlotOption : Option<string>
{
    private const int LongestSuffix = 60;

    private readonly HashSet<string> _suffixes = new(StringComparer.OrdinalIgnoreCase);

    public PlotOption()
        : base("--plot")
    {
        Description = "Write a chart of the data and the fit to this SVG file";
        HelpName = "FILE.svg";

        // This also keeps a slip of the hand from overwriting the history.
        Validators.Add(result =>
        {
            if (result.Tokens is [var path] && !path.Value.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
            {
                result.AddError($"--plot writes SVG, so its file name must end in .svg: '{path.Value}' does not.");
            }
        });
    }

    /// <summary>Draws and saves the chart, if one was asked for.</summary>
    /// <param name="group">Where each group has a chart, its name goes into that of the file.</param>
    public void Write(ParseResult parsed, Func<Chart> draw, string group = "")
    {
        if (parsed.GetValue(this) is { } path)
        {
            var suffix = string.Concat(group.Take(LongestSuffix).Select(letter => char.IsLetterOrDigit(letter) ? letter : '-'));
            var own = suffix;
            for (var number = 2; !_suffixes.Add(own); number++)
            {
                own = $"{suffix}-{number}";
            }

            draw().Save(group.Length == 0 ? path : path.Insert(path.Length - ".svg".Length, $"-{own}"));
        }
    }
}
