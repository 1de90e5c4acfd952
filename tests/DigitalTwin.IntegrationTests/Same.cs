using System.Text.Json.Nodes;

namespace DigitalTwin.IntegrationTests;

internal static class Same
{
    /// <summary>Asserts that two machines' messages are equal to the last digit, but for the fields that name the machine and any others given.</summary>
    public static void Message(JsonObject expected, JsonObject actual, params string[] except)
    {
        IEnumerable<string> Fields(JsonObject message) =>
            message.Where(field => field.Key is not ("machine" or "id") && !except.Contains(field.Key))
                .Select(field => $"{field.Key}: {field.Value?.ToJsonString()}");

        Assert.Equal(Fields(expected), Fields(actual));
    }
}
