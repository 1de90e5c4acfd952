using System.Text.RegularExpressions;

namespace DigitalTwin.Tests;

/// <summary>The scheduler uses twins, which use policies, which use estimation, which uses numerics. Nothing refers the other way.</summary>
public class LayeringTests
{
    /// <summary>Namespaces follow folders, so a file can only reach another layer by naming it, in a using line or in front of a type.</summary>
    [Theory]
    [InlineData("Twins", "Scheduling")]
    [InlineData("Policies", "Scheduling|Twins")]
    [InlineData("Estimation", "Scheduling|Twins|Policies")]
    [InlineData("Numerics", "Scheduling|Twins|Policies|Estimation")]
    [InlineData("Events", "Scheduling|Twins|Policies|Estimation")]
    public void A_layer_does_not_refer_to_those_above_it(string layer, string above)
    {
        var sources = Directory.GetFiles(Repository.File($"src/DigitalTwin.Core/{layer}"), "*.cs", SearchOption.AllDirectories);
        var reference = new Regex($@"\bCore\.({above})\b|\b({above})\.[A-Z]");

        Assert.NotEmpty(sources);
        Assert.All(sources, file => Assert.DoesNotMatch(reference, File.ReadAllText(file)));
    }
}
