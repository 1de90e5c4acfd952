using System.CommandLine;

namespace DigitalTwin.Worker.Charts;

/// <summary>The <c>--plot FILE</c> flag.</summary>
internal sealed class PlotOption : Option<string>
{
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
    public void Write(ParseResult parsed, Func<Chart> draw)
    {
        if (parsed.GetValue(this) is { } path)
        {
            draw().Save(path);
        }
    }
}
