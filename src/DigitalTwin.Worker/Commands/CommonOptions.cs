using System.CommandLine;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Commands;

/// <summary>The options that every command takes.</summary>
internal sealed class CommonOptions
{
    public Option<string> Config { get; } = new("--config")
    {
        Description = "The configuration file",
        HelpName = "FILE",
        DefaultValueFactory = _ => "appsettings.json",
        Recursive = true,
    };

    public Option<bool> Json { get; } = new("--json")
    {
        Description = "Print one JSON document and nothing else",
        Recursive = true,
    };

    public PlantConfiguration Load(ParseResult parsed) => PlantLoader.Load(parsed.GetRequiredValue(Config));
}
