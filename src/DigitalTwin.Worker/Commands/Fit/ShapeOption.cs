using System.CommandLine;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>The <c>--shape</c> flag.</summary>
internal sealed class ShapeOption : Option<double?>
{
    public ShapeOption()
        : base("--shape")
    {
        Description = "Take this shape as known and fit only the scale, for a history with few failures or none";
        HelpName = "SHAPE";
    }

    /// <summary>The fit that the flag asks for.</summary>
    public Func<IReadOnlyList<Life>, HazardEstimate> Estimator(ParseResult parsed) => parsed.GetValue(this) switch
    {
        null => lives => HazardEstimate.From(lives),
        >= HazardConfiguration.LeastShape and <= HazardConfiguration.MostShape and var shape => lives => HazardEstimate.WithShape(lives, shape),
        var shape => throw new InputException($"--shape must be from {HazardConfiguration.LeastShape} to {HazardConfiguration.MostShape}, not {shape}."),
    };
}
