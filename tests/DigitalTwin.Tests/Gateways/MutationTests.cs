using System.Text;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Tests.Gateways;

public class MutationTests
{
    private static readonly byte[][] Splices =
    [
        .. new[]
        {
            "null", "[]", "{}", "[[", "\"", "\\", "\\ud800", "1e999", "-1", "nan", "99999999999999999999999999999999",
            "\"0001-01-01T00:00:00+14:00\"", "\"9999-12-31T23:59:59\"", "true", "/", ",", " ", "\n", "=",
        }
            .Select(Encoding.UTF8.GetBytes),
        [0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x01],
    ];

    public static TheoryData<string, string, string?> Originals =>
    [
        .. FormatTests.Samples.Select(row => (row.Data.Item1, row.Data.Item2, (string?)row.Data.Item3)),
        ("sparkplug-dbirth.bin", "spBv1.0/hall2/DBIRTH/gw1/press-04", SparkplugFormatTests.Source),
        ("sparkplug-ddata.bin", "spBv1.0/hall2/DDATA/gw1/press-04", SparkplugFormatTests.Source),
        ("sparkplug-ndata-gzip.bin", "spBv1.0/hall2/NDATA/gw1", SparkplugFormatTests.Source),
        ("sparkplug-ndeath.bin", "spBv1.0/hall2/NDEATH/gw1", SparkplugFormatTests.Source),
        ("""{"value": 1.5, "time": "2026-12-01T05:00:00Z", "id": "a", "operatingHours": 12}""", "plant/lathe/wear", null),
        ("""{"total": 120, "defective": 3, "product": "A", "lotEnd": true, "time": 1796104800}""", "plant/lathe/production", null),
        ("""{"kind": "repair", "component": "pump", "defectsFound": 2, "confirmed": true}""", "plant/lathe/maintenance", null),
        ("""{"demand": 8, "stock": 1, "forecast": [7, 6]}""", "plant/lathe/demand", null),
    ];

    [Theory]
    [MemberData(nameof(Originals))]
    public void A_mutated_message_gives_values_that_a_twin_can_take_or_a_rejection(string original, string topic, string? source)
    {
        var (gateway, random, twin) = (new Gateway(source), new Random(1), new Twin(Machines.Reference("lathe")));
        var bytes = source is null ? Encoding.UTF8.GetBytes(original) : Gateway.Sample(original);
        var rejected = 0;
        for (var round = 0; round < 1500; round++)
        {
            var decoded = gateway.Decode(topic, Enumerable.Range(0, random.Next(1, 4)).Aggregate(bytes, (mutant, _) => Mutate(mutant, random)));

            Assert.NotEmpty(decoded.Traces!);
            rejected += decoded.Rejection is null ? 0 : 1;
            decoded.Events.ForEach(each => twin.Learn(each.Event));
            if (round % 100 == 0)
            {
                Assert.NotNull(twin.Advise([]).Recommendation()["action"]);
            }
        }

        Assert.InRange(rejected, 1, 1499);
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        var start = random.Next(bytes.Length + 1);
        var end = Math.Min(bytes.Length, start + random.Next(12));

        // Replacing a whole JSON value keeps the message well-formed, and so reaches further in.
        var value = Array.IndexOf(bytes, (byte)':', start) + 1;
        var after = value + bytes.AsSpan(value).IndexOfAny(",}"u8);
        return random.Next(6) switch
        {
            0 => bytes[..start],
            1 => [.. bytes[..start], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[start..]],
            3 => [.. bytes[..start], (byte)random.Next(256), .. bytes[Math.Min(start + 1, bytes.Length)..]],
            4 when value > 0 && after >= value => [.. bytes[..value], .. Splices[random.Next(Splices.Length)], .. bytes[after..]],
            _ => [.. bytes[..start], .. Splices[random.Next(Splices.Length)], .. bytes[end..]],
        };
    }
}
