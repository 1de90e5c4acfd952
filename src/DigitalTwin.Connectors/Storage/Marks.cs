using System.Text.Json;

namespace DigitalTwin.Connectors.Storage;

/// <summary>The store's few single values.</summary>
internal sealed class Marks(Database database)
{
    /// <summary>The last event whose outputs are in the outboxes.</summary>
    public long Processed
    {
        get => Number("processed");
        set => Set("processed", value);
    }

    /// <summary>The last event that every stored twin contains. Those after it are learned again at start-up.</summary>
    public long Saved
    {
        get => Number("saved");
        set => Set("saved", value);
    }

    /// <summary>The latest time that the plant has sent. It is kept only while that is the clock.</summary>
    public DateTimeOffset? PlantTime
    {
        get => Number("plant-time") is > 0 and var ticks ? new DateTimeOffset(ticks, TimeSpan.Zero) : null;
        set => Set("plant-time", value?.UtcTicks ?? 0);
    }

    /// <summary>The topic filters that the broker's session may hold.</summary>
    public string[] Subscriptions
    {
        get => database.Query("SELECT value FROM marks WHERE name = 'subscriptions'", row => row.GetString(0)) is [var saved]
            ? JsonSerializer.Deserialize<string[]>(saved)!
            : [];
        set => Set("subscriptions", JsonSerializer.Serialize(value));
    }

    private long Number(string name) => database.Number("SELECT value FROM marks WHERE name = $1", name);

    private void Set(string name, object value) => database.Execute("INSERT OR REPLACE INTO marks VALUES ($1, $2)", name, value);
}
