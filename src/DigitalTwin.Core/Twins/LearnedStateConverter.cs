using System.Text.Json;
using System.Text.Json.Serialization;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Core.Twins;

/// <summary>Reads each of <see cref="TwinState.Models"/> straight into its policy's type. Going by way of a document would parse it twice.</summary>
internal sealed class LearnedStateConverter : JsonConverter<Dictionary<string, object>>
{
    public override Dictionary<string, object> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var states = new Dictionary<string, object>();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var key = reader.GetString()!;
            reader.Read();
            states[key] = PolicyCatalog.All.FirstOrDefault(policy => key.StartsWith(policy.StateName + '/', StringComparison.Ordinal)) is { } owner
                ? owner.ReadState(ref reader)
                : JsonElement.ParseValue(ref reader);
        }

        return states;
    }

    public override void Write(Utf8JsonWriter writer, Dictionary<string, object> value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value, options);
}
