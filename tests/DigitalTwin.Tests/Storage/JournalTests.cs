using System.Text.Json;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Tests.Storage;

public sealed class JournalTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly Store _store;

    public JournalTests() => _store = Store.Open(new StorageOptions { Directory = _folder.Path });

    public void Dispose()
    {
        _store.Dispose();
        _folder.Dispose();
    }

    /// <summary>By reflection, so that a kind or property that is added to the events and not to the layout fails here.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Every_property_of_every_kind_of_event_comes_back(bool isFilled)
    {
        var events = typeof(PlantEvent).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(PlantEvent))).Select(type =>
        {
            var happened = (PlantEvent)System.Runtime.CompilerServices.RuntimeHelpers.GetUninitializedObject(type);
            foreach (var (index, property) in type.GetProperties().Where(property => isFilled && property.CanWrite).Index())
            {
                property.SetValue(happened, Example(Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType, index));
            }

            return happened switch
            {
                ConditionsReport { Values: null } => new ConditionsReport([]),
                Withdrawal { Target: null } => new Withdrawal(""),
                Scheduled { Bookings: null } => new Scheduled([new(null, 0, 0, null, false, 0, BookingCause.OnTime, null)]),
                _ => happened,
            };
        }).ToList();

        Append(events);

        Assert.Equal(events.Select(Show), _store.Journal.ReadAfter(0, 100).Select(entry => Show(entry.Numbered.Event)));
    }

    [Fact]
    public void Any_stretch_reads_back_in_order_however_the_events_were_grouped()
    {
        var (random, total) = (new Random(1), 0);
        foreach (var size in new[] { 1, 1, 100, 32, 33, 1, 5, 64 })
        {
            Append(Enumerable.Range(total + 1, size).Select(number => new WearReading(number)));
            total += size;
        }

        for (var after = 0; after <= total; after++)
        {
            var limit = random.Next(1, 120);
            var entries = _store.Journal.ReadAfter(after, limit);

            Assert.Equal(Enumerable.Range(after + 1, Math.Min(limit, total - after)), entries.Select(entry => (int)entry.Numbered.Sequence));
            Assert.All(entries, entry => Assert.Equal(new WearReading(entry.Numbered.Sequence), entry.Numbered.Event));
            Assert.Equal(after == 0 ? null : new WearReading(after), _store.Journal.Read(after));
        }
    }

    [Fact]
    public void A_changed_byte_is_noticed()
    {
        Append([new WearReading(1.5)]);
        var page = _store.Database.Query("SELECT events FROM journal", row => (byte[])row[0])[0];
        page[^1] ^= 1;
        _store.Database.Execute("UPDATE journal SET events = $1", page);

        Assert.Contains("fail their checksum", Assert.Throws<StoreException>(() => _store.Journal.ReadAfter(0, 1)).Message);
    }

    [Theory]
    [InlineData("UPDATE journal SET count = 31 WHERE sequence = 32", "missing")]
    [InlineData("UPDATE journal SET count = 33 WHERE sequence = 64", "checksum")]
    [InlineData("DELETE FROM journal WHERE sequence = 64", "events 33 to 64 are missing")]
    [InlineData("UPDATE journal SET events = 7", "wrong type")]
    public void Damage_to_the_rows_is_noticed(string damage, string cause)
    {
        Append(Enumerable.Range(0, 100).Select(number => new WearReading(number)));
        _store.Database.Execute(damage);

        Assert.Contains(cause, Assert.Throws<StoreException>(() => _store.Journal.ReadAfter(0, 100)).Message);
    }

    private static string Show(PlantEvent happened) => happened.Kind() + JsonSerializer.Serialize(happened, happened.GetType());

    private static object Example(Type type, int index) => type switch
    {
        _ when type == typeof(double) => 0.1 + index,
        _ when type == typeof(int) => 1 + index,
        _ when type == typeof(bool) => true,
        _ when type == typeof(string) => $"Drehmaschine ü {index}",
        _ when type == typeof(DateTimeOffset) => WearStream.Start.AddTicks(index),
        _ when type == typeof(SignalLevel) => new SignalLevel("button", 1, Edge.Falling),
        _ when type == typeof(MaintenanceKind) => MaintenanceKind.Repair,
        _ when type == typeof(OrderStatus) => OrderStatus.Dismissed,
        _ when type == typeof(IReadOnlyList<Condition>) => new Condition[] { new("speed", 0), new("material", Text: "Stahl") },
        _ when type == typeof(IReadOnlyList<Booking>) =>
            new Booking[] { new("belt", 1.5, -2.5, WearStream.Start, true, 3.5, BookingCause.BeforeBreak, WearStream.Start.AddDays(3)) },
        _ => new[] { 1.5, 0, 2.5 },
    };

    private void Append(IEnumerable<PlantEvent> events) =>
        _store.Database.Write(() => _store.Journal.Append(events.Select(happened => new MachineEvent("lathe", "topic", happened))));
}
