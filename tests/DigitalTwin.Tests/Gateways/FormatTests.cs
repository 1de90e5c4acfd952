namespace DigitalTwin.Tests.Gateways;

public class FormatTests
{
    /// <summary>Each sample payload with its topic, its recipe from the docs, and the events that it must give.</summary>
    public static readonly TheoryData<string, string, string, int, string[]> Samples = new()
    {
        {
            "kepware.json", "iotgateway",
            "{'Format': 'kepware', 'Topic': 'iotgateway', 'Signals': [{'Match': 'Hall2.{machine}.BearingTemp', 'As': 'wear.value'}, "
            + "{'Match': 'Hall2.{machine}.OilPressure', 'As': 'wear.value'}]}",
            1, ["Press04 +0.12 wear {value:61.4}", "Press04 +0.62 wear {value:62}"]
        },
        {
            "node-red-bare.txt", "hall2/press-04/bearing",
            "{'Format': 'number', 'Topic': 'hall2/#', 'Signals': [{'Match': 'hall2/{machine}/bearing', 'As': 'wear.value'}]}",
            0, ["press-04 - wear {value:61.4}"]
        },
        {
            "opc-publisher-samples.json", "opc",
            "{'Format': 'opc-publisher', 'Topic': 'opc', 'Signals': [{'Match': '*;s={machine}.BearingTemp', 'As': 'wear.value'}, "
            + "{'Match': '*;s={machine}.OilPressure', 'As': 'wear.value'}]}",
            1, ["Press04 +0.12 wear {value:61.4}"]
        },
        {
            "opcua-pubsub.json", "opcua/json/data/gw",
            "{'Format': 'opcua', 'Topic': 'opcua/json/data/#', 'Signals': [{'Match': '{machine}/BearingTemp', 'As': 'wear.value'}, "
            + "{'Match': '{machine}/Strokes', 'As': 'production.total'}, {'Match': '{machine}/OilPressure', 'As': 'wear.value'}]}",
            1, ["press-04 +0.09 production {total:48211907}", "press-04 +0.12 wear {value:61.4}"]
        },
        {
            "tasmota.json", "tele/press-04/SENSOR",
            "{'Format': 'tasmota', 'Topic': 'tele/{machine}/SENSOR', 'TimeZone': 'Europe/Berlin', "
            + "'Signals': [{'Match': '+/Temperature', 'As': 'wear.value'}]}",
            1, ["press-04 +0 wear {value:61.4}"]
        },
        {
            "telegraf.json", "telegraf/gw",
            "{'Format': 'telegraf', 'Topic': 'telegraf/#', 'Signals': [{'Match': 'press/hall2-gw/{machine}/bearing_temp', 'As': 'wear.value'}, "
            + "{'Match': 'press/+/{machine}/strokes', 'As': 'production.total'}]}",
            0, ["press-04 +0 production {total:48211907}", "press-04 +0 wear {value:61.4}"]
        },
        {
            "telegraf-batch.json", "telegraf/gw",
            "{'Format': 'telegraf', 'Topic': 'telegraf/#', 'Signals': [{'Match': 'press/{machine}/bearing_temp', 'As': 'wear.value'}]}",
            0, ["press-04 +0 wear {value:61.4}", "press-04 +1 wear {value:62}"]
        },
        {
            "telegraf.lp", "telegraf/gw",
            "{'Format': 'line-protocol', 'Topic': 'telegraf/#', 'Tags': ['machine'], "
            + "'Signals': [{'Match': 'press/{machine}/bearing_temp', 'As': 'wear.value'}, "
            + "{'Match': 'press/{machine}/strokes', 'As': 'production.total'}, {'Match': 'press/{machine}/mode', 'As': 'production.product'}]}",
            0, ["press 04 +0.12 production {total:48211907,product:auto}", "press 04 +0.12 wear {value:61.4}"]
        },
        {
            "thingsboard-gateway.json", "v1/gateway/telemetry",
            "{'Format': 'thingsboard', 'Topic': 'v1/gateway/telemetry', 'Signals': [{'Match': '{machine}/bearing_temp', 'As': 'wear.value'}, "
            + "{'Match': '{machine}/spindle_rpm', 'As': 'wear.value', 'Scale': 0.001, 'Offset': -1}]}",
            0, ["press-04 +0.12 wear {value:61.4}", "lathe 7 +0.3 wear {value:0.44999999999999996}", "press-04 +1.12 wear {value:62}"]
        },
        {
            "umh-classic.json", "umh/v1/acme/hall2/press-04/_historian",
            "{'Format': 'umh', 'Topic': 'umh/v1/#', 'Signals': [{'Match': '*/{machine}/_historian/bearing_temp', 'As': 'wear.value'}]}",
            0, ["press-04 +0.12 wear {value:61.4}"]
        },
        {
            "umh-core.json", "umh/v1/acme/press-04/_raw/bearing_temp",
            "{'Format': 'umh', 'Topic': 'umh/v1/#', 'Signals': [{'Match': '*/{machine}/_raw/bearing_temp', 'As': 'wear.value'}]}",
            0, ["press-04 +0.12 wear {value:61.4}"]
        },
    };

    [Theory]
    [MemberData(nameof(Samples))]
    public void Each_sample_gives_its_values_and_skips_the_bad_ones(string file, string topic, string source, int skipped, string[] events)
    {
        var decoded = new Gateway(source).Decode(topic, Gateway.Sample(file));

        Assert.Null(decoded.Rejection);
        Assert.Equal(events, decoded.Events.Select(Gateway.Describe));
        Assert.Equal(skipped, decoded.Skipped);
    }

    [Fact]
    public void Json_of_any_shape_is_read_by_its_paths_and_the_hour_meter_goes_with_the_reading()
    {
        var gateway = new Gateway("""
            {'Format': 'json', 'Topic': 'mes', 'Paths': {'Records': 'body/rows', 'Name': 'asset/0', 'Value': 'data', 'Time': 'head/at', 'Quality': 'state'},
             'Signals': [{'Match': '{machine}/vb', 'As': 'wear.value'}, {'Match': '{machine}/minutes', 'As': 'operatingHours', 'Scale': 0.5}]}
            """);

        Assert.Equal(
            ["lathe +1 wear {value:0.2,operatingHours:45}", "lathe 7 +1 meter {operatingHours:5}"],
            gateway.Events("mes", """
                {"head": {"at": "2026-12-01T07:00:01+01:00"}, "body": {"rows": [
                  {"asset": ["LATHE"], "state": "Good", "data": {"vb": "0.2", "minutes": 90}},
                  {"asset": ["press-04"], "state": "Bad", "data": {"vb": 9}},
                  {"asset": ["lathe 7"], "data": {"vb": nan, "minutes": 10}}]}}
                """));
    }

    [Fact]
    public void One_bad_sample_or_line_does_not_take_the_others_with_it()
    {
        var gateway = new Gateway("{'Format': 'line-protocol', 'Topic': 't', 'Signals': [{'Match': 'w/{machine}/v', 'As': 'wear.value'}]}");

        var decoded = gateway.Decode(
            "t", "# note\r\nw,m=lathe v=1\r\nw,m=lathe v\r\nw,m=nobody v=2\r\nw,m=lathe v=3 5\r\nw,m=lathe note=\"a \\\"b\\\",\nc\",v=4u\r\n");

        Assert.Equal(["lathe - wear {value:1}", "lathe - wear {value:4}"], decoded.Events.Select(Gateway.Describe));
        Assert.Contains("Line 3 is not line protocol", decoded.Rejection);
        Assert.Contains("There is no machine 'nobody'", decoded.Rejection);
        Assert.Contains("is in 1970", decoded.Rejection);
    }

    [Fact]
    public void A_tag_that_a_scan_repeats_with_its_old_time_is_taken_once()
    {
        var gateway = new Gateway("{'Format': 'kepware', 'Topic': 't', 'Signals': [{'Match': '{machine}.w', 'As': 'wear.value'}]}");

        var counts = new[] { 1796104800, 1796104800, 1796104801 }
            .Select(time => gateway.Events("t", $$"""{"values": [{"id": "lathe.w", "v": 1, "t": {{time}}}]}""").Count);

        Assert.Equal([1, 0, 1], counts);
    }

    [Fact]
    public void A_signal_that_names_its_machine_overrules_a_pattern()
    {
        var gateway = new Gateway(
            "{'Format': 'json', 'Topic': 't', 'Signals': [{'Match': '{machine}/w', 'As': 'wear.value'}, "
                + "{'Match': 'old-name/w', 'As': 'wear.value', 'Machine': 'lathe'}]}");

        Assert.Equal(["lathe - wear {value:1}"], gateway.Events("t", """{"old-name": {"w": 1}}"""));
    }

    [Fact]
    public void A_signal_that_names_its_machine_overrules_a_pattern_for_a_bare_number_too()
    {
        var gateway = new Gateway("""
            {'Format': 'number', 'Topic': 't/+', 'Signals': [
                {'Match': 't/{machine}', 'As': 'wear.value'}, {'Match': 't/old-name', 'As': 'wear.value', 'Machine': 'lathe'}]}
            """);

        Assert.Equal(["lathe - wear {value:1}"], gateway.Events("t/old-name", "1"));
    }

    [Theory]
    [InlineData("'On': 'rising'", "1,1,0,1,1,0,0,1", 2)]
    [InlineData("'On': 'falling'", "true,false,false,true", 1)]
    [InlineData("'On': 'change'", "\"A7\",\"A7\",\"A8\",\"A9\"", 2)]
    [InlineData("'On': 'reset'", "10,50,49,2,60,0", 2)]
    [InlineData("'On': 'each'", "true,true,false", 2)]
    public void Lot_ends_are_found_from_the_edges_of_a_polled_signal(string edge, string values, int lots)
    {
        var gateway = new Gateway(
            $"{{'Format': 'number', 'Topic': 't', 'Signals': [{{'Match': 't', 'As': 'production.lotEnd', 'Machine': 'lathe', {edge}}}]}}");
        var twin = new Core.Twins.Twin(Machines.Reference("lathe"));

        var ended = values.Split(',').Count(value =>
        {
            twin = Core.Twins.Twin.Load(twin.Machine, twin.Save());
            return twin.Learn(Assert.Single(gateway.Decode("t", value).Events).Event).Moment?.EndedLot is not null;
        });

        Assert.Equal(lots, ended);
    }

    [Theory]
    [InlineData("plant/+/+ spBv1.0/#", "plant/+/+ spBv1.0/#")]
    [InlineData("a/+/x a/b/+ a/b/c/d", "a/+/+ a/b/c/d")]
    [InlineData("a a/# b/+ +/c", "+/#")]
    public void Overlapping_filters_are_merged_so_that_nothing_is_delivered_twice(string filters, string disjoint) =>
        Assert.Equal(disjoint.Split(' '), Connectors.Mqtt.TopicFilters.Disjoint(filters.Split(' ')));
}
