using System.Text;

namespace DigitalTwin.Tests.Gateways;

public class NativeMessagesTests
{
    private readonly Gateway _gateway = new();

    [Theory]
    [InlineData("wear", " 0.25\n", "lathe - wear {value:0.25}")]
    [InlineData("wear", """{"Value": "1e-2", "id": 7, "operating_hours": 12, "unit": "mm"}""", "lathe - wear {value:0.01,id:7,operatingHours:12}")]
    [InlineData("production", """{"total": 120, "defective": 3, "product": "A", "lotEnd": 1}""",
        "lathe - production {total:120,defective:3,product:A,lotEnd:true}")]
    [InlineData("quality", """{"alarm": false, "time": null}""", "lathe - quality {alarm:false}")]
    [InlineData("maintenance", """{"kind": "Repair", "component": "pump", "defectsFound": 2, "confirmed": true}""",
        "lathe - maintenance {kind:repair,component:pump,defectsFound:2,confirmed:true}")]
    [InlineData("demand", """{"demand": 8, "stock": -1, "forecast": [7, 6]}""", "lathe - demand {demand:8,stock:-1,forecast:[7,6]}")]
    [InlineData("production", """{"next_product": "B", "nextQuantity": 40}""", "lathe - production {nextProduct:B,nextQuantity:40}")]
    [InlineData("conditions", """{"speed": 180, "grade": "1.4301", "wet": true, "feed": null, "tags": [1], "Timestamp": null, "id": "a"}""",
        "lathe - conditions {speed:180,grade:1.4301,wet:true,id:a}")]
    public void Each_kind_is_read(string kind, string payload, string expected) => Assert.Equal([expected], _gateway.Events($"plant/Lathe/{kind}", payload));

    [Theory]
    [InlineData("wear", "", "empty")]
    [InlineData("wear", "0,25", "decimal point")]
    [InlineData("wear", "NaN", "must be a number")]
    [InlineData("wear", """{"value": 1e999}""", "must be a number")]
    [InlineData("wear", """{"value": null}""", "needs 'value'")]
    [InlineData("wear", """{"value": 1, "value": 2}""", "not valid JSON")]
    [InlineData("wear", """{"value": 1""", "not valid JSON")]
    [InlineData("wear", """{"value": 1, "operatingHour": 3}""", "Did you mean operatingHours?")]
    [InlineData("wear", """{"value": 1, "id": "\ud800"}""", "damaged text")]
    [InlineData("wear", """{"value": 1, "time": 86400}""", "is in 1970")]
    [InlineData("wear", """{"value": 1, "time": "2031-01-01T00:00:00Z"}""", "in the future")]
    [InlineData("wear", """{"value": 1, "time": "01/02/2026 10:00"}""", "ISO 8601")]
    [InlineData("production", """{"count": -1}""", "'count' must be a number from 0")]
    [InlineData("production", """{"count": 2, "defective": 3}""", "cannot be more than")]
    [InlineData("production", "5", "must be a JSON object")]
    [InlineData("maintenance", """{"kind": "oiling"}""", "one of preventive, corrective")]
    [InlineData("conditions", """{"id": "a"}""", "needs a field for each condition")]
    [InlineData("conditions", """{"speed": 1e99}""", "needs a field for each condition")]
    [InlineData("conditions", """{"speed": 1, "Speed": 2}""", "given twice")]
    [InlineData("waer", "1", "Did you mean wear?")]
    public void A_bad_message_gives_its_cause_and_no_event(string kind, string payload, string cause)
    {
        var decoded = _gateway.Decode($"plant/lathe/{kind}", payload);

        Assert.Contains(cause, decoded.Rejection);
        Assert.Empty(decoded.Events);
    }

    [Fact]
    public void Signals_map_to_conditions_which_hold_from_after_the_reading_that_they_come_with()
    {
        var gateway = new Gateway("""
            {'Format': 'json', 'Topic': 't', 'Signals': [{'Match': 'w', 'As': 'wear.value', 'Machine': 'lathe'},
                {'Match': 'rpm', 'As': 'conditions.speed', 'Machine': 'lathe', 'Scale': 0.5},
                {'Match': 'mat', 'As': 'conditions.material', 'Machine': 'lathe'}]}
            """);

        Assert.Equal(
            ["lathe - wear {value:1}", "lathe - conditions {speed:90,material:steel}"], gateway.Events("t", """{"rpm": "180", "mat": "steel", "w": 1}"""));
    }

    [Fact]
    public void A_name_is_the_same_however_it_was_typed_or_padded()
    {
        var decoded = _gateway.Decode("plant/lathe/production", """{"product": " Gehäuse\u00a0A\u0000old"}""");

        Assert.Equal("Gehäuse A", Assert.IsType<Core.Events.ProductionReport>(Assert.Single(decoded.Events).Event).Product);
    }

    [Fact]
    public void Size_and_nesting_have_limits()
    {
        Assert.Contains("too large", _gateway.Decode("plant/lathe/wear", new byte[(1 << 20) + 1]).Rejection);
        Assert.Contains("depth of 32", _gateway.Decode("plant/lathe/wear", "{\"a\":" + new string('[', 100_000)).Rejection);
    }

    [Fact]
    public void Byte_order_marks_UTF16_and_padding_do_not_matter()
    {
        const string Text = """{"value": 2}""";
        byte[][] payloads =
        [
            [0xEF, 0xBB, 0xBF, .. Encoding.UTF8.GetBytes(Text), 0, 0],
            [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Text)],
            Encoding.BigEndianUnicode.GetBytes(Text),
        ];

        Assert.All(payloads, payload => Assert.Equal(["lathe - wear {value:2}"], _gateway.Events("plant/lathe/wear", payload)));
    }

    [Theory]
    [InlineData("1796104800.5")]
    [InlineData("1796104800500")]
    [InlineData("1796104800500000")]
    [InlineData("1796104800500000000")]
    [InlineData("\"1796104800500\"")]
    [InlineData("\"2026-12-01T06:00:00.5\"")]
    [InlineData("\"2026-12-01 01:00:00.500000000-05:00\"")]
    public void Epoch_units_and_offsets_are_told_apart(string time) =>
        Assert.Equal(["lathe +0.5 wear {value:1}"], _gateway.Events("plant/lathe/wear", $$"""{"value": 1, "time": {{time}}}"""));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Local_times_keep_their_order_through_both_changes_of_the_clocks(bool isLive)
    {
        var gateway = new Gateway("{'Format': 'native', 'Topic': 'hall/{machine}/+', 'TimeZone': 'Europe/Berlin'}");
        var berlin = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");
        var nights = new[] { new DateTimeOffset(2026, 3, 28, 23, 0, 0, TimeSpan.Zero), new DateTimeOffset(2026, 10, 24, 23, 0, 0, TimeSpan.Zero) };
        var times = nights.SelectMany(night => Enumerable.Range(0, 24).Select(step => night.AddMinutes(10 * step))).ToList();

        var read = times.Select(time => gateway
            .Decode("hall/lathe/wear", $$"""{"value": 1, "time": "{{TimeZoneInfo.ConvertTime(time, berlin).DateTime:s}}"}""",
                isLive ? time.AddSeconds(2) : Gateway.Now)
            .Events.Single().Event.Time);

        Assert.Equal(times, read);
    }
}
