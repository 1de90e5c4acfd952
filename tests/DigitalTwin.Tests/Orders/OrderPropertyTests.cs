using DigitalTwin.Core.Events;

namespace DigitalTwin.Tests.Orders;

public class OrderPropertyTests
{
    private const int Steps = 14;

    private readonly List<string> _story = [];

    /// <summary>The answers and reports that count, and the withdrawals with what each took back.</summary>
    private readonly List<string> _standing = [];
    private readonly List<(string Id, string Target)> _withdrawals = [];
    private readonly Workshop _shop = new Workshop { Wear = 0.7 }.RunUntilOrdered();

    /// <summary>The last once left advice without an order.</summary>
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 40), 141];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Whatever_people_answer_report_and_withdraw_the_orders_agree_with_the_advice_and_all_of_it_can_be_taken_back(int seed)
    {
        var random = new Random(seed);
        for (var step = 0; step < Steps; step++)
        {
            Act(random, step);
        }

        _standing.ToList().ForEach(Withdraw);

        Assert.True(_shop.Renewals == 0, Story());
        Assert.True(_shop.Twin.Orders.GroupBy(order => order.Id).All(changes => changes.Last().Status != OrderStatus.Done), Story());
    }

    private void Act(Random random, int step)
    {
        switch (random.Next(10))
        {
            case < 2:
                _shop.Run();
                Check("reading");
                break;
            case 2:
                _shop.Wear = random.Next(2) * 0.75;
                break;
            case < 6:
                var status = (OrderStatus)random.Next(6);
                Note($"{status}", _shop.Answer(status, note: random.Next(3) == 0 ? $"note {step}" : null), _shop.Twin.LastId);
                break;
            case 6:
                var (work, isEarlier) = ((MaintenanceKind)random.Next(3), random.Next(3) == 0);
                Note($"{work}, earlier: {isEarlier}", _shop.Maintain(work, isEarlier ? _shop.Now.AddHours(-1) : null), _shop.Twin.LastId);
                break;
            case < 9 when _standing.Count > 0:
                Withdraw(_standing[random.Next(_standing.Count)]);
                break;
            case 9 when _withdrawals.Count > 0:
                var withdrawal = _withdrawals[random.Next(_withdrawals.Count)];
                _withdrawals.Remove(withdrawal);
                Note($"withdraw {withdrawal.Id}", _shop.Withdraw(withdrawal.Id), withdrawal.Target);
                break;
        }
    }

    private void Withdraw(string target)
    {
        Assert.True(_shop.Withdraw(target) is null, $"{target} was not withdrawn after{Story()}");
        _standing.Remove(target);
        _withdrawals.Add((_shop.Twin.LastId, target));
        Check($"withdraw {target}");
    }

    private void Note(string what, string? refusal, string counting)
    {
        _standing.AddRange(refusal is null ? [counting] : []);
        Check(refusal is null ? what : $"{what}, refused");
    }

    private void Check(string what)
    {
        _story.Add($"{_shop.Twin.LastId} {what}: {_shop.Order.Id} {_shop.Order.Status}, {_shop.Advice!.Decision.Action}");
        var orders = _shop.Twin.Orders.GroupBy(order => order.Id).ToList();
        var turnedDown = _shop.Twin.Book.Orders.Count(tracked => tracked.IsAdvised && !tracked.Order.IsPending() && tracked.Refused is not null);

        Assert.True(orders.Count(changes => changes.Last().IsPending()) + turnedDown == _shop.Advice.Decision.Jobs.Count, Story());
        Assert.All(orders, changes => Assert.Equal(Enumerable.Range(1, changes.Count()), changes.Select(order => order.Revision)));
    }

    private string Story() => string.Concat(_story.Select(line => $"\n{line}"));
}
