using System.CommandLine;
using DigitalTwin.Core;

namespace DigitalTwin.Worker.Commands.Proof;

/// <summary>The <c>--report FILE</c> flag. Its path is checked before the long work begins.</summary>
internal sealed class ReportOption : Option<string>
{
    public ReportOption()
        : base("--report")
    {
        Description = "Write a self-contained HTML report with charts to this file";
        HelpName = "FILE.html";
        Validators.Add(result =>
        {
            if (result.Tokens is not [{ Value: var path }])
            {
                return;
            }

            if (Path.GetExtension(path).ToUpperInvariant() is not (".HTML" or ".HTM"))
            {
                result.AddError($"--report writes HTML, so its file name must end in .html: '{path}' does not.");
            }
            else if (Path.GetDirectoryName(path) is [_, ..] folder && !Directory.Exists(folder))
            {
                result.AddError($"--report cannot write {path}, because there is no folder {folder}.");
            }
        });
    }

    public void Write(ParseResult parsed, Terminal terminal, Func<Page> compose)
    {
        if (parsed.GetValue(this) is not { } path)
        {
            return;
        }

        try
        {
            File.WriteAllText(path, compose().ToString());
            terminal.Error.WriteLine($"Wrote {path}.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The report cannot be written to {path}: {failure.Message}", failure);
        }
    }
}
