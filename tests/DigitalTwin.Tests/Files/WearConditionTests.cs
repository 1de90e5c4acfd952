using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Wear.Studies;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Tests.Files;

public sealed class WearConditionTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("unit,time,value,feed\nA,2,3,\nA,0,1,\nA,1,2,0.5\nA,3,4,0.25\nB,0,1,2\n", "feed", "0:feed=0.5 1:feed=0.5 2:feed=0.5 3:feed=0.25 | 0:feed=2")]
    [InlineData("time,value,steel,Feed\n0,1,42,1\n1,2,C45,2\n", "steel,feed", "0:steel='42',Feed=1 1:steel='C45',Feed=2")]
    [InlineData("time,value,feed\n0,1,1\n1,,2\n2,3,\n2,4,5\n", "feed", "0:feed=1 2:feed=2")]
    [InlineData("time,value,coolant\n0,1,oil\n1,2,none\n", "coolant", "0:coolant='oil' 1:coolant='none'")]
    [InlineData("tool,hours,wear,time\nA,0,1,7\nA,5,2,8\n", "time", "0:time=7 5:time=8")]
    [InlineData("hours,T1,T2,speed\n0,1,1,90\n1,,2,120\n2,3,3,\n", "speed", "0:speed=90 2:speed=120 | 0:speed=90 1:speed=120 2:speed=120")]
    public void Each_time_of_a_reading_has_its_conditions(string text, string columns, string expected) => Assert.Equal(expected, Read(text, columns));

    [Theory]
    [InlineData("speed", "--condition 'speed' matches no column")]
    [InlineData("note", "column 5 'note' is empty.")]
    [InlineData("feed", "column 4 'feed' is empty for unit 'B'")]
    public void A_condition_that_is_not_there_is_named(string column, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read("unit,time,value,feed,note\nA,0,1,2,\nB,0,1,,\n", column)).Message);

    private string Read(string text, string columns)
    {
        var chosen = new Dictionary<string, string[]> { ["condition"] = columns.Split(',') };
        var units = WearHistoryFile.Read(_folder.Write("history.csv", text), new() { Columns = chosen }).ToWearUnits();
        static string Show(Condition value) => value.Text is null ? $"{value.Name}={value.Number}" : $"{value.Name}='{value.Text}'";
        static string ShowAll(TimedConditions held) => $"{held.Time}:{string.Join(',', held.Values.Select(Show))}";
        return string.Join(" | ", units.Select(unit => string.Join(' ', unit.Conditions.Select(ShowAll))));
    }
}
