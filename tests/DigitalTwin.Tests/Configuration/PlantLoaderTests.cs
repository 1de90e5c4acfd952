using System.Text;
using DigitalTwin.Core;
using DigitalTwin.Core.Policies.WearThreshold;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Tests.Configuration;

public class PlantLoaderTests
{
    private static readonly string Shipped = Repository.File("appsettings.json");

    [Fact]
    public void A_machine_overrides_its_type_key_by_key()
    {
        var machines = PlantLoader.Load(Shipped).Machines.Select(machine => (WearThresholdOptions)machine.Options);

        Assert.Equal([(60, 35), (48, 35)], machines.Select(machine => (machine.Production.Rate, machine.Production.Demand)));
    }

    [Fact]
    public void Every_error_is_listed_once_by_its_key()
    {
        var message = Errors(
            "Mqqt:Host=x", "Mqtt:Port=many", "Influx:Url=user:hunter2@host", "Types:shaft-lathe:Wear:Scale=0,008", "Types:shaft-lathe:Inspection:Trigger=often",
            "Machines:lathe-2:Production:Rate=20", "Machines:lathe-2:Qualty:DefectCost=1", "Machines:a/b:Policy=wear-treshold",
            "Machines:new:Policy=wear-threshold",
            "Sources:0:Format=sparkplugb", "Sources:0:Topic=a/#/b", "Storage:Retention=30", "Events:TimeZone=Mars/Olympus");

        string[] expected =
        [
            "Mqqt: unknown key. Did you mean Mqtt?", "Mqtt:Port: must be a number, but is 'many'.", "Influx:Url: must be an address",
            "Types:shaft-lathe:Wear:Scale: must be a number with a decimal point", "Types:shaft-lathe:Inspection:Trigger: must be reading, lot or a duration",
            "Machines:lathe-2:Production:Rate: must be above Demand (35)", "Machines:lathe-2:Qualty: unknown key. Did you mean Quality?",
            "Machines:a/b: a machine id cannot contain", "Machines:a/b:Policy: 'wear-treshold' is not a policy. Did you mean wear-threshold?",
            "Machines:new:Wear:FailureLevel: is required.", "Machines:new:Maintenance:Corrective:Cost: is required.",
            "Sources:0:Format: 'sparkplugb' is not a format. Did you mean sparkplug?", "Sources:0:Topic: is not a topic filter",
            "Storage:Retention: must be a duration", "Events:TimeZone: 'Mars/Olympus' is not a time zone",
        ];
        Assert.All(expected, line => Assert.Single(message.Split('\n'), each => each.Trim().StartsWith(line, StringComparison.Ordinal)));
        Assert.DoesNotContain("hunter2", message);
    }

    [Theory]
    [InlineData("Types:shaft-lathe:Maintenance:Corrective:Duration=50", "Raise MaxLot, or set ShortageCost")]
    [InlineData("Types:shaft-lathe:Production:LotStep=5000", "has no multiple between")]
    [InlineData("Types:shaft-lathe:Wear:Scale=", "Give both ShapeRate and Scale")]
    [InlineData("Types:shaft-lathe:Wear:ShapeRate=NaN", "must be a number")]
    [InlineData("Types:shaft-lathe:Current:PmThreshold=0.31", "must lie between")]
    [InlineData("Types:shaft-lathe:Quality:DefectRateWorn=30", "must be at most 1")]
    [InlineData("Machines:lathe-1:Type=shaft-lath", "Did you mean shaft-lathe?")]
    [InlineData("Machines:lathe-1:TimeUnit=shift", "one of second, minute, hour")]
    [InlineData("Mqtt:Host=mqtt://broker:1883", "a name or an address alone")]
    [InlineData("Mqtt:OutputPrefix=twin/#", "no + or #")]
    [InlineData("Influx:Url=http://localhost:8086", "Influx:Org: is required for InfluxDB 2")]
    [InlineData("Logging:LogLevel:Default=Loud", "must be one of Trace")]
    [InlineData("Machines:lathe-1:FailureLevel=1", "FailureLevel: unknown key. It belongs under Wear.")]
    public void A_setting_that_cannot_work_is_explained(string change, string explanation) => Assert.Contains(explanation, Errors(change));

    [Theory]
    [InlineData("{\n\"Machines\": {\n\"a\" {} } }", "not valid JSON at line 3")]
    [InlineData("""{"Mqtt": {"Port": 1, "port": 2}}""", "duplicate key")]
    [InlineData("""{"Storage": {"Directory": "D:\twin\records"}}""", "Write the backslashes of a path twice")]
    [InlineData("""{"Mqtt": {"CaFile": "certs\root.pem"}}""", "Mqtt:CaFile holds a control character")]
    [InlineData("""{"Storage": {"Directory": "D:\data"}}""", "Write the backslashes of a path twice")]
    [InlineData("""{"Storage": {"Directory": "C:\users"}}""", "Write the backslashes of a path twice")]
    [InlineData("{}", "needs at least one machine")]
    [InlineData("{\"Machines\": {\"Fräse\": {}}}", "not in UTF-8")]
    public async Task A_file_that_cannot_be_used_stops_every_command_with_exit_code_2(string text, string cause)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.File("bad.json"), text, Encoding.Latin1);

        foreach (var command in new[] { "run", "solve", "check", "demo" })
        {
            var result = await Cli.RunAsync(command, "--json", "--config", folder.File("bad.json"));
            Assert.Equal((2, ""), (result.ExitCode, result.Output));
            Assert.Contains(cause, result.Error);
        }
    }

    private static string Errors(params string[] changes) => Assert.Throws<InputException>(() => PlantLoader.Load(
        SettingsFile.Read(Shipped).Concat(changes.Select(change => change.Split('=', 2)).Select(parts => KeyValuePair.Create(parts[0], (string?)parts[1]))),
        Shipped)).Message;
}
