using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Gateways.Formats;
using DigitalTwin.Connectors.Influx;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Connectors.Webhooks;
using DigitalTwin.Core;
using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Settings;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Tests.Contract;

/// <summary>Builds the JSON Schema of the configuration from the options records that the program binds.</summary>
internal static class ConfigurationSchema
{
    public static readonly (string Name, Type Type)[] Sections =
    [
        ("Mqtt", typeof(MqttOptions)), ("Influx", typeof(InfluxOptions)), ("Storage", typeof(StorageOptions)), ("Http", typeof(HttpOptions)),
        ("Events", typeof(EventOptions)), ("Sources", typeof(IReadOnlyList<SourceOptions>)), ("Plant", typeof(PlantOptions)),
        ("Schedule", typeof(ScheduleOptions)),
        ("Webhooks", typeof(IReadOnlyList<WebhookOptions>)),
    ];

    /// <summary>The sections whose keys are names that the user chooses.</summary>
    public static readonly (string Name, Type Entry, string Description)[] NamedSections =
    [
        ("Calendars", typeof(CalendarOptions), "When machines run and crews work, by name."),
        ("Crews", typeof(CrewOptions), "Who does the planned maintenance, by name."),
        ("Lines", typeof(LineOptions), "Machines that stop together, by name."),
    ];

    /// <summary>Every key below a type, by its path.</summary>
    public static IEnumerable<(string Path, SettingsKey Key)> Keys(Type type, string path) =>
        (SettingsKey.ItemType(type) ?? SettingsKey.EntryType(type)) is { } item ? Keys(item, path)
        : SettingsValue.IsPlain(type) ? []
        : SettingsKey.Of(type).SelectMany(key => Keys(key.Type, $"{path}:{key.Name}").Prepend(($"{path}:{key.Name}", key)));

    public static JsonObject Build()
    {
        var properties = Map(Sections.Select(section => (section.Name, Of(section.Type, null, withRequired: true))));
        foreach (var (name, entry, description) in NamedSections)
        {
            properties[name] = new JsonObject { ["description"] = description, ["type"] = "object", ["additionalProperties"] = Of(entry, null, true) };
        }

        properties["Machines"] = ById("Machines by id. An id is one level of a topic.");
        properties["Machines"]!["propertyNames"] = new JsonObject { ["pattern"] = @"^[^/+#\\:]{1,128}$" };
        properties["Types"] = ById("Settings that the machines of one Type share. A machine overrides them key by key.");
        properties["Logging"] = new JsonObject { ["type"] = "object", ["description"] = "The standard .NET logging settings." };
        properties["$schema"] = new JsonObject { ["type"] = "string" };

        // A machine's keys may be divided between it and its type, so which are missing is left to the command 'check'.
        var definitions = Map(PolicyCatalog.All.Select(policy => (policy.Name, Of(policy.OptionsType, null, withRequired: false))));
        definitions["machine"] = new JsonObject
        {
            ["type"] = "object",
            ["properties"] = new JsonObject { ["Policy"] = new JsonObject { ["enum"] = List(PolicyCatalog.All.Select(policy => policy.Name)) } },
            ["anyOf"] = new JsonArray([.. PolicyCatalog.All.Select(policy => new JsonObject
            {
                ["properties"] = new JsonObject { ["Policy"] = new JsonObject { ["const"] = policy.Name } },
                ["allOf"] = new JsonArray(Reference(policy.Name)),
            })]),
        };
        return new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "DigitalTwin configuration",
            ["type"] = "object",
            ["properties"] = properties,
            ["additionalProperties"] = false,
            ["definitions"] = definitions,
        };
    }

    private static JsonObject Of(Type type, SettingsKey? key, bool withRequired)
    {
        if (SettingsKey.ItemType(type) is { } item)
        {
            // A single number is read as a list of one.
            var list = new JsonObject { ["type"] = "array", ["items"] = Of(item, key, withRequired) };
            return item == typeof(double) ? new JsonObject { ["anyOf"] = new JsonArray(list, Of(item, key, withRequired)) } : list;
        }

        if (SettingsKey.EntryType(type) is { } entry)
        {
            return new JsonObject { ["type"] = "object", ["additionalProperties"] = Of(entry, null, withRequired) };
        }

        if (SettingsValue.IsPlain(type))
        {
            return Plain(type, key);
        }

        var (keys, defaults) = (SettingsKey.Of(type), Activator.CreateInstance(type));
        var schema = new JsonObject
        {
            ["type"] = "object",
            ["properties"] = Map(keys.Select(each => (each.Name, Described(each, each.Property.GetValue(defaults), withRequired)))),
            ["additionalProperties"] = false,
        };
        if (withRequired && keys.Any(each => each.IsRequired))
        {
            schema["required"] = List(keys.Where(each => each.IsRequired).Select(each => each.Name));
        }

        return keys.FirstOrDefault(each => each.IsShorthand) is { } shorthand
            ? new JsonObject { ["anyOf"] = new JsonArray(Described(shorthand, null, withRequired), schema) }
            : schema;
    }

    private static JsonObject Described(SettingsKey key, object? fallback, bool withRequired)
    {
        var schema = Of(key.Type, key, withRequired);
        schema.Insert(0, "description", key.Description + (key.IsRequired && SettingsValue.IsPlain(key.Type) ? " Required." : ""));
        if (!key.IsRequired && fallback is not null && SettingsValue.IsPlain(key.Type))
        {
            schema["default"] = System.Text.Json.JsonSerializer.SerializeToNode(fallback is TimeSpan span ? span.Show() : fallback, Core.Json.Output);
        }

        return schema;
    }

    private static JsonObject Plain(Type type, SettingsKey? key)
    {
        var choices = type.IsEnum ? Enum.GetValues(type).Cast<Enum>().Select(value => value.Spelling())
            : key?.Name == nameof(SourceOptions.Format) ? FormatCatalog.Names
            : key?.Name == nameof(SignalOptions.As) ? EventField.Mappable.Select(field => field.FullName)
            : null;
        var schema = choices is not null ? new JsonObject { ["enum"] = List(choices) }
            : key?.Name == nameof(SourceOptions.GoodQuality) ? new JsonObject { ["type"] = List(["number", "string", "boolean"]) }
            : new JsonObject { ["type"] = type == typeof(double) ? "number" : type == typeof(int) ? "integer" : type == typeof(bool) ? "boolean" : "string" };
        if (key?.Bounds is { } bounds)
        {
            schema[bounds.ExcludeMinimum ? "exclusiveMinimum" : "minimum"] = bounds.Minimum;
            schema[bounds.ExcludeMaximum ? "exclusiveMaximum" : "maximum"] = bounds.Maximum;
        }

        return schema;
    }

    private static JsonObject ById(string description) =>
        new() { ["description"] = description, ["type"] = "object", ["additionalProperties"] = Reference("machine") };

    private static JsonObject Reference(string name) => new() { ["$ref"] = $"#/definitions/{name}" };

    private static JsonObject Map(IEnumerable<(string Name, JsonObject Schema)> entries) =>
        new(entries.Select(entry => KeyValuePair.Create(entry.Name, (JsonNode?)entry.Schema)));

    private static JsonArray List(IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];
}
