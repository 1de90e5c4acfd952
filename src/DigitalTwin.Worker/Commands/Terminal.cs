using System.Text;
using System.Text.Json;
using DigitalTwin.Core;
using Spectre.Console;

namespace DigitalTwin.Worker.Commands;

/// <summary>Where a command writes. Everything given to it is text, never markup.</summary>
/// <param name="input">What is piped in. Null where a person types.</param>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isInteractive = false, TextReader? input = null)
{
    private const int RedirectedWidth = 140;

    private static readonly JsonSerializerOptions Indented = new(Core.Json.Readable) { WriteIndented = true };

    public TextWriter Output => output;

    /// <summary>For errors and progress, so that standard output holds the result alone.</summary>
    public TextWriter Error => error;

    public bool IsInteractive => isInteractive;

    public static Terminal ForConsole()
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return new Terminal(Console.Out, Console.Error, !Console.IsOutputRedirected, Console.IsInputRedirected ? PipedInput() : null);
    }

    /// <summary>A line that is piped in, or else typed twice without showing.</summary>
    public string? AskForSecret(string question)
    {
        if (input is not null)
        {
            return input.ReadLine();
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(error), Interactive = InteractionSupport.Yes });
        string Ask(string text) => console.Prompt(new TextPrompt<string>(Markup.Escape(text)).Secret(mask: null).AllowEmpty());
        var secret = Ask(question);
        return secret == Ask("Once more:") ? secret : throw new InputException("The two differ, so nothing was changed.");
    }

    public void Line(string text = "") => output.WriteLine(text);

    public void Json(object document) => output.WriteLine(JsonSerializer.Serialize(document, Indented));

    public void Warnings(IEnumerable<Warning> warnings)
    {
        foreach (var warning in warnings)
        {
            Line($"Warning ({warning.Code}): {warning.Message}");
        }
    }

    public void Table(Grid grid) => Table(grid.Headings, grid.Rows);

    public void Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows)
    {
        var table = new Table().RoundedBorder();
        foreach (var heading in headings)
        {
            table.AddColumn(new TableColumn(new Text(heading, new Style(decoration: Decoration.Bold))));
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(output),
            Ansi = isInteractive ? AnsiSupport.Detect : AnsiSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!isInteractive || console.Profile.Width <= 0)
        {
            console.Profile.Width = RedirectedWidth;
        }

        console.Write(table);
    }

    /// <summary>Unlike the console's own reader, it follows a byte-order mark, which Windows puts at the start of a file.</summary>
    private static StreamReader PipedInput() => new(Console.OpenStandardInput(), Encoding.UTF8);

    /// <summary>A payload shown in a table must not be able to send the terminal commands.</summary>
    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));
}
