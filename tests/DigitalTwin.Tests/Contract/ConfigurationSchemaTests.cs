using System.Text.Encodings.Web;
using System.Text.Json;
using DigitalTwin.Core.Policies;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Tests.Contract;

public class ConfigurationSchemaTests
{
    private const string File = "appsettings.schema.json";

    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static TheoryData<string> ShippedFiles =>
    [
        "appsettings.json",
        "tests/Fixtures/reference/plant.json",
        "examples/hall/hall.json",
        .. Directory.GetFiles(Repository.File("examples"), "*.json").Select(file => $"examples/{Path.GetFileName(file)}"),
    ];

    [Fact]
    public void The_shipped_schema_is_the_one_that_the_code_gives()
    {
        var built = ConfigurationSchema.Build();
        if (Snapshot.IsUpdating)
        {
            System.IO.File.WriteAllText(Repository.File(File), built.ToJsonString(Readable) + '\n');
        }

        Assert.Equal(built.ToJsonString(), Schemas.Read(File).ToJsonString());
        Assert.Equal(PlantLoader.Sections.Append("$schema").Order(), built["properties"]!.AsObject().Select(section => section.Key).Order());
    }

    [Theory]
    [MemberData(nameof(ShippedFiles))]
    public void The_schema_and_the_program_both_take_the_shipped_files_and_both_refuse_a_misspelt_key(string file)
    {
        var (validate, document) = (Schemas.Validator(ConfigurationSchema.Build()), Schemas.Read(file));
        Assert.Empty(validate(document));
        Assert.NotEmpty(PlantLoader.Load(Repository.File(file)).Machines);

        document["Machines"]!.AsObject().First().Value!["PriorStrenght"] = 1;

        Assert.NotEmpty(validate(document));
        Assert.Throws<Core.InputException>(() => PlantLoader.Load(SettingsFile.Parse(document.ToJsonString(), file), path: null));
    }

    [Fact]
    public void Every_key_is_pinned_described_and_in_the_manual()
    {
        static string Manual(params string[] pages) =>
            string.Concat(pages.Select(page => System.IO.File.ReadAllText(Repository.File($"docs/{page}.md"))));

        var sections = ConfigurationSchema.Sections.Concat(ConfigurationSchema.NamedSections.Select(section => (section.Name, Type: section.Entry)))
            .Select(section => (section.Name, section.Type, Manual: Manual("configuration")));
        var policies = PolicyCatalog.All.Select(policy =>
            (policy.Name, Type: policy.OptionsType, Manual: Manual("configuration", $"policies/{policy.Name}", "policies/wear-threshold")));
        var keys = sections.Concat(policies)
            .SelectMany(owner => ConfigurationSchema.Keys(owner.Type, owner.Name).Select(key => (key.Path, key.Key, owner.Manual)))
            .ToList();

        Snapshot.Check("configuration-keys", keys.Select(each => each.Path));
        Assert.Empty(keys.Where(each => each.Key.Description is null).Select(each => each.Path));
        Assert.Empty(keys.Where(each => !each.Manual.Contains(each.Key.Name, StringComparison.Ordinal)).Select(each => each.Path));
    }
}
