using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Policies;
using DigitalTwin.Simulation;
using DigitalTwin.Testing.Streams;
using static DigitalTwin.Core.Events.OrderStatus;

namespace DigitalTwin.Tests.Orders;

public class WorkOrderTests
{
    private readonly Workshop _shop = new Workshop("/Plant:Currency=EUR", "Wear:Unit=mm").RunUntilOrdered();

    public static TheoryData<string> Policies => [.. PolicyCatalog.All.Select(policy => policy.Name)];

    [Fact]
    public void Advice_that_stands_keeps_its_order_and_a_failure_makes_that_corrective()
    {
        var opened = _shop.Order;
        _shop.Answer(Accepted);
        _shop.Run();
        Assert.Equal([Open, Accepted], _shop.Statuses);
        while (_shop.Advice!.Decision.Action != AdviceAction.CorrectiveMaintenance)
        {
            _shop.Run();
        }

        Assert.Matches(@"wear of [\d.]+ mm .* [\d,.]+ EUR", opened.Reason);
        Assert.InRange(opened.Id.Length, 1, 20);
        Assert.Equal((opened.Id, Open, MaintenanceKind.Corrective, 3), (_shop.Order.Id, _shop.Order.Status, _shop.Order.Work, _shop.Order.Revision));
        Assert.Equal(["twin", "planner", "twin"], _shop.Order.History.Select(step => step.By));
    }

    [Fact]
    public void Postponing_shows_what_the_policy_says_it_costs_and_the_order_opens_again_when_the_time_is_up()
    {
        var expected = _shop.Twin.Twin.Advise([]).Decision.Outlook!.Postponed(11);
        _shop.Answer(Postponed, _shop.Advice!.Time.AddHours(11), "No part");

        Assert.Equal(_shop.Advice.Time.AddHours(11).UtcDateTime, _shop.Order.DueAt);
        Assert.True(expected.Cost > 0);
        Near.Equal(expected.Cost, _shop.Order.PostponementCost!.Value, 0.001);
        Near.Equal(expected.FailureRisk, _shop.Order.PostponementRisk!.Value, 0.001);
        _shop.Run(_shop.Wear);
        _shop.Run(_shop.Wear - 0.03);
        Assert.Equal(Postponed, _shop.Order.Status);
        _shop.Run(_shop.Wear - 0.06);
        Assert.Equal([Open, Postponed, Open], _shop.Statuses);
        Assert.Null(_shop.Order.Until);
    }

    [Fact]
    public void A_dismissed_order_returns_only_when_the_risk_has_clearly_grown()
    {
        _shop.Answer(Dismissed, note: "Looks fine");
        _shop.Wear -= 0.03;
        _shop.Run();
        Assert.Equal([Open, Dismissed], _shop.Statuses);
        while (_shop.Order.Status == Dismissed)
        {
            _shop.Run();
        }

        Assert.Equal((1, Open, MaintenanceKind.Preventive), (_shop.OrderCount, _shop.Order.Status, _shop.Order.Work));
        Assert.Contains("has grown from", _shop.Order.Note);
    }

    [Fact]
    public void Done_is_the_maintenance_and_the_next_life_has_an_order_of_its_own()
    {
        _shop.Answer(Done);
        Assert.Equal((Done, AdviceAction.Continue, 1), (_shop.Order.Status, _shop.Advice!.Decision.Action, _shop.Renewals));
        _shop.Wear = 0;
        _shop.RunUntilOrdered();

        // A late reading takes the twin back through the answer, which must still be maintenance then.
        _shop.Send(new WearReading(_shop.Wear - 0.01) { OperatingHours = _shop.Hours - 1, Stamp = _shop.Now.AddHours(-1) });
        Assert.Equal([Open, Done, Open], _shop.Statuses);
        Assert.Empty(_shop.Twin.Notices);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(true, 2)]
    [InlineData(false, 0)]
    [InlineData(false, 2)]
    public void A_job_that_both_a_gateway_and_a_person_report_counts_once_and_still_counts_if_one_report_is_withdrawn(bool isGatewayFirst, int readingsBetween)
    {
        Action[] reports = [() => _shop.Maintain(), () => _shop.Answer(Done)];
        reports[isGatewayFirst ? 0 : 1]();
        var first = _shop.Twin.LastId;
        _shop.Wear = 0;
        Enumerable.Range(0, readingsBetween).ToList().ForEach(_ => _shop.Run());
        reports[isGatewayFirst ? 1 : 0]();

        Assert.Equal((1, 1, Done), (_shop.Renewals, _shop.OrderCount, _shop.Order.Status));
        Assert.Equal(["mqtt", "planner", "twin"], _shop.Order.History.Select(step => step.By).Order());
        Assert.Null(_shop.Withdraw(first));
        Assert.Equal((1, 1, Done), (_shop.Renewals, _shop.OrderCount, _shop.Order.Status));
    }

    [Fact]
    public void A_gateways_earlier_time_holds_over_an_order_that_was_closed_late()
    {
        var worked = _shop.Now.AddHours(1);
        _shop.Now = _shop.Now.AddDays(3);
        _shop.Answer(Done);
        _shop.Maintain(at: worked);

        Assert.Equal((1, worked.UtcDateTime), (_shop.Renewals, _shop.Order.DoneAt));
    }

    [Fact]
    public void A_failure_or_a_much_later_PM_is_not_taken_for_the_job_that_was_marked_done()
    {
        _shop.Answer(Done);
        _shop.Maintain(MaintenanceKind.Corrective);
        Assert.Equal(2, _shop.Renewals);
        _shop.Wear = 0;
        _shop.RunUntilOrdered().Answer(Done);
        _shop.Wear = 0;
        Enumerable.Range(0, 8).ToList().ForEach(_ => _shop.Run());
        _shop.Maintain();

        Assert.Equal(4, _shop.Renewals);
    }

    [Fact]
    public void Other_work_that_renews_the_machine_closes_the_order_and_an_adjustment_does_not()
    {
        _shop.Maintain(MaintenanceKind.Adjustment);
        Assert.Equal(Open, _shop.Order.Status);
        _shop.Maintain(MaintenanceKind.Replacement);
        Assert.Equal((Done, "mqtt"), (_shop.Order.Status, _shop.Order.ChangedBy));
    }

    [Fact]
    public void A_report_that_comes_after_the_readings_have_shown_the_renewal_turns_the_cancelled_order_into_a_done_one()
    {
        var worked = _shop.Now.AddHours(1);
        _shop.Wear = 0;
        Enumerable.Range(0, 4).ToList().ForEach(_ => _shop.Run());
        Assert.Equal(Cancelled, _shop.Order.Status);
        _shop.Maintain(at: worked);
        _shop.Answer(Done);

        Assert.Equal((1, 1, Done), (_shop.Renewals, _shop.OrderCount, _shop.Order.Status));
    }

    [Fact]
    public void An_order_of_some_lives_ago_can_still_be_marked_done_and_its_report_withdrawn_without_counting_twice()
    {
        var (first, reports) = (_shop.Order.Id, new List<string>());
        for (var life = 0; life < 3; life++)
        {
            _shop.Maintain();
            reports.Add(_shop.Twin.LastId);
            _shop.Wear = 0;
            _shop.RunUntilOrdered();
        }

        Assert.Single(_shop.Twin.Book.Orders);
        Assert.Null(_shop.Send(new OrderChange { Order = first, Status = Done, By = "cmms" }));
        Assert.Equal((first, "cmms", 3), (_shop.Order.Id, _shop.Order.ChangedBy, _shop.Renewals));
        _shop.Withdraw(reports[1]);
        Assert.Equal((Cancelled, 2, 1), (_shop.Order.Status, _shop.Renewals, _shop.Twin.Book.Pending().Count()));
    }

    [Fact]
    public void A_day_without_a_time_is_not_before_the_advice_of_that_day()
    {
        var advised = _shop.Advice!.Time;
        _shop.Send(new OrderChange { Status = Done, Stamp = new DateTimeOffset(advised.UtcDateTime.Date, TimeSpan.Zero) });

        Assert.Equal((advised.UtcDateTime, AdviceAction.Continue), (_shop.Order.DoneAt, _shop.Advice!.Decision.Action));
    }

    [Fact]
    public void Withdrawing_answers_takes_the_order_back_step_by_step()
    {
        var opened = _shop.Order;
        _shop.Answer(Accepted);
        var accepted = _shop.Twin.LastId;
        _shop.Answer(Postponed, _shop.Now.AddHours(9));
        var postponed = _shop.Twin.LastId;
        _shop.Answer(Done);
        _shop.Withdraw(_shop.Twin.LastId);
        Assert.Equal((Postponed, 0, null), (_shop.Order.Status, _shop.Renewals, _shop.Order.DoneAt));
        _shop.Withdraw(accepted);
        Assert.Equal(Postponed, _shop.Order.Status);
        _shop.Withdraw(postponed);

        Assert.Equal((opened.Id, Open, opened.DueAt, null), (_shop.Order.Id, _shop.Order.Status, _shop.Order.DueAt, _shop.Order.PostponementCost));
        Assert.Equal(Enumerable.Range(1, _shop.Twin.Orders.Count), _shop.Twin.Orders.Select(order => order.Revision));
    }

    [Fact]
    public void The_order_that_a_mistyped_reading_opened_ends_with_it_and_the_real_one_is_new()
    {
        var shop = new Workshop();
        Enumerable.Range(0, 15).ToList().ForEach(_ => shop.Run());
        shop.Run(shop.Wear + 0.24);
        shop.Withdraw(shop.Twin.LastId);
        shop.RunUntilOrdered();

        Assert.Equal([Open, Cancelled, Open], shop.Statuses);
    }

    [Fact]
    public void An_accepted_order_that_false_readings_ended_comes_back_accepted_when_they_are_withdrawn()
    {
        _shop.Answer(Accepted);
        _shop.Wear = 0;
        var wrong = Enumerable.Range(0, 4).Select(_ =>
        {
            _shop.Run();
            return _shop.Twin.LastId;
        }).ToList();
        Assert.Equal(Cancelled, _shop.Order.Status);
        wrong.ForEach(id => _shop.Withdraw(id));

        Assert.Equal((1, Accepted), (_shop.OrderCount, _shop.Order.Status));
    }

    [Fact]
    public void An_answer_that_cannot_be_used_says_why_and_a_repeated_one_changes_nothing()
    {
        Assert.Contains($"Pending: {_shop.Order.Id}", _shop.Send(new OrderChange { Order = "WO-1", Status = Accepted }));
        Assert.Contains("must lie ahead", _shop.Answer(Postponed, _shop.Now.AddHours(-1)));
        var answer = new OrderChange { Status = Accepted, Id = "cmms-1", Stamp = _shop.Now };
        _shop.Send(answer);
        _shop.Answer(Postponed);
        _shop.Send(answer);
        _shop.Answer(Done);
        _shop.Answer(Done);
        Assert.Contains("is done", _shop.Answer(Accepted));
        Assert.Contains("no work order pending", _shop.Send(new OrderChange { Status = Accepted }));
        Assert.Equal([Open, Accepted, Postponed, Done], _shop.Statuses);
        Assert.Equal(1, _shop.Renewals);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void In_a_plant_that_obeys_each_maintenance_closes_one_order_and_none_is_cancelled(string policy)
    {
        var machine = Machines.Example(policy);
        var (twin, simulated) = (new JournalledTwin(machine), SimulatedMachines.Create(machine.Options, seed: 2));
        var (advice, asked, time) = (default(Core.Twins.Advice), 0, WearStream.Start);
        for (var step = 0; step < 60; step++)
        {
            asked += advice?.Decision.Jobs.Count ?? 0;
            foreach (var happened in simulated.Step(advice?.Recommendation()))
            {
                advice = twin.Send(happened with { Received = time = time.AddSeconds(1) }).LastOrDefault() ?? advice;
            }
        }

        var ends = twin.Orders.GroupBy(order => order.Id).Select(changes => changes.Last()).Where(order => !order.IsPending()).ToList();
        Assert.True(asked > 0);
        Assert.All(ends, order => Assert.Equal(Done, order.Status));
        Assert.Equal(asked, ends.Count);
    }

    [Theory]
    [InlineData("wear-cycle")]
    [InlineData("product-cycle")]
    [InlineData("rate-plan")]
    [InlineData("component-age")]
    public void In_a_plant_that_ignores_its_advice_each_job_has_one_order(string policy)
    {
        var stream = CleanStream.Draw(policy, new Random(3));
        var twin = new JournalledTwin(stream.Machine);
        var events = stream.Arrivals(stream.Messages).ToList();
        twin.Send(events.Where((happened, index) => index < 2 || happened is not MaintenanceDone { Renews: true })
            .TakeWhile((happened, index) => !(happened is WearReading && events.Take(index).OfType<MaintenanceDone>().Count() > 1)));

        Assert.NotEmpty(twin.Orders);
        Assert.All(twin.Orders.GroupBy(order => order.Component), job => Assert.Single(job.DistinctBy(order => order.Id)));
    }

    [Fact]
    public void Components_that_fall_due_together_get_an_order_each()
    {
        var twin = new JournalledTwin(Machines.Example("component-age"));
        twin.Send(new MeterReading { OperatingHours = 0 }, new ProductionReport { LotEnd = true, OperatingHours = 1400 });
        List<WorkOrder> orders = [.. twin.Book.Pending()];

        Assert.Equal(3, orders.DistinctBy(order => order.Id).DistinctBy(order => order.Component).Count());
        Assert.Contains("Name the 'order'", twin.Learn(new OrderChange { Status = Done })!.Value.Refusal);
        twin.Send(new OrderChange { Order = orders[1].Id, Status = Done });
        Assert.Equal([orders[0].Id, orders[2].Id], twin.Book.Pending().Select(order => order.Id));
    }
}
