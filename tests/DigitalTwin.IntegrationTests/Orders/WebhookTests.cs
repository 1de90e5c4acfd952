using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Orders;

public class WebhookTests
{
    [Fact]
    public async Task A_receiver_that_is_dead_or_hangs_delays_nothing_shows_in_health_and_gets_all_after_a_start()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using WebhookReceiver sound = new(), dead = new(), hanging = new();
        await using var worker = new TestWorker(broker.Port).WithTools("a").Set("Webhooks", new[] { hanging.Entry, dead.Entry, sound.Entry });
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        hanging.Answer = (_, context) => Task.Delay(Timeout.Infinite, context.RequestAborted);
        await Task.WhenAll(sound.StartAsync(), hanging.StartAsync(), worker.StartAsync());

        await plant.LiveAsync("a", 0);
        await sound.WaitForAsync(3);
        var health = await worker.ProblemAsync("webhooks", $"{dead.Url} cannot be sent to");

        Assert.Equal(["open", "accepted", "done"], sound.Taken.Select(hook => (string?)hook.Order["status"]));
        await plant.WaitForAsync("twin/a/work-order", order => (string?)order["status"] == "done");
        Assert.Equal(plant.Received("twin/a/work-order").Select(order => order.ToJsonString()), sound.Taken.Select(hook => hook.Order.ToJsonString()));
        Assert.All(["path-token", WebhookReceiver.Secret[6..20]], secret => Assert.DoesNotContain(secret, $"{health} {worker.Process.Output}"));

        await worker.Process.KillAsync();
        hanging.AnswerWith(_ => 200);
        await Task.WhenAll(dead.StartAsync(), worker.StartAsync());
        await worker.IdleAsync();

        Assert.All([dead, hanging], receiver => Assert.Equal(sound.Taken.Select(hook => hook.Body), receiver.Taken.Select(hook => hook.Body)));
        Assert.Equal(3, await WebhookReceiver.VerifyAsync(dead.Taken));
        Assert.Equal(0, await WebhookReceiver.VerifyAsync(dead.Taken.Select(hook => hook with { Body = hook.Body.Replace("WO-", "W0-") })));
    }

    [Fact]
    public async Task A_refused_order_holds_up_no_other_and_neither_a_redirect_nor_a_request_to_stop_is_taken_for_delivery()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using WebhookReceiver picky = new(), moved = new(), elsewhere = new(), gone = new();
        await using var worker = new TestWorker(broker.Port).WithTools("a", "b").Set("Webhooks", new[] { picky.Entry, moved.Entry, gone.Entry });
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        picky.AnswerWith(hook => (string?)hook.Order["machine"] == "a" ? 400 : 200);
        moved.AnswerWith(_ => 307, ("Location", elsewhere.Url));
        gone.AnswerWith(_ => 410);
        await Task.WhenAll(picky.StartAsync(), moved.StartAsync(), elsewhere.StartAsync(), gone.StartAsync(), worker.StartAsync());

        await plant.LiveAsync("a", 0);
        await plant.LiveAsync("b", 0);
        await picky.WaitForAsync(3);
        await worker.ProblemAsync("webhooks", "answered 307, a redirect");
        Assert.All(picky.Tries.Except(picky.Taken), hook => Assert.Equal(1, hook.Revision));
        picky.AnswerWith(_ => 200);
        moved.AnswerWith(_ => 200);
        await Task.WhenAll(picky.WaitForAsync(6), moved.WaitForAsync(6));

        Assert.All(picky.Taken.GroupBy(hook => hook.OrderId), order => Assert.Equal([1, 2, 3], order.Select(hook => hook.Revision)));
        Assert.Empty(elsewhere.Tries);
        Assert.Single(gone.Tries);
        await worker.ProblemAsync("webhooks", "It wants no more");
        worker.Set("Webhooks", new[] { picky.Entry, moved.Entry }).Save();
        await worker.HealthAsync(report => (int)report["status"]! == 200);
        await worker.Process.WaitForAsync("no longer configured: 6");
    }

    [Fact]
    public async Task The_order_of_a_machine_that_is_removed_is_cancelled_and_it_gets_a_new_one_when_it_is_back()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port).WithTools("a", "b");
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        await worker.StartAsync();
        await plant.SendAsync(Tools.Life(0).Take(3).Select(message => ("plant/a/wear", message.Payload)));
        var first = (string?)(await plant.WaitForAsync("twin/a/work-order"))["id"];

        worker.Settings["Machines"]!.AsObject().Remove("a");
        worker.Save();
        var cancelled = await plant.WaitForAsync("twin/a/work-order", order => (string?)order["status"] == "cancelled");
        worker.WithTools("a").Save();

        Assert.Equal((first, "The machine was taken out of the configuration."), ((string?)cancelled["id"], (string?)cancelled["note"]));
        Assert.Equal("open", (string?)(await plant.WaitForAsync("twin/a/work-order", order => (string?)order["id"] != first))["status"]);
    }
}
