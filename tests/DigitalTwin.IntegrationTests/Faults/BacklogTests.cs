using System.Threading.Channels;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Faults;

public class BacklogTests
{
    /// <summary>A ping is sent after 15 s and given up on 15 s later, and the broker's answer to it comes behind the whole backlog.</summary>
    [Fact]
    public async Task A_backlog_that_outlasts_the_keep_alive_stays_with_the_broker_and_does_not_end_the_connection()
    {
        const int Backlog = 20_000;
        var stop = TestContext.Current.CancellationToken;
        await using var broker = await Needs.MosquittoAsync();
        var deliveries = Channel.CreateUnbounded<Delivery>();
        var options = new MqttOptions { Host = "127.0.0.1", Port = broker.Port };
        using var connection = await BrokerConnection.OpenAsync(
            options, delivery => deliveries.Writer.TryWrite(delivery), will: null, TimeProvider.System, stop);
        await connection.SubscribeAsync(["plant/#"], stop);
        using (var plant = await PlantClient.ConnectAsync(broker.Port, filter: null))
        {
            await plant.SendAsync(Enumerable.Range(0, Backlog).Select(number => ("plant/lathe/wear", (object)number)));
        }

        for (var second = 0; second < 34; second++)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), stop);
            Assert.InRange(deliveries.Reader.Count, 0, 4096);
            for (var taken = 0; taken < 400 && deliveries.Reader.TryRead(out var delivery); taken++)
            {
                await delivery.AcknowledgeAsync();
            }
        }

        Assert.True(connection.IsOpen);
    }
}
