using System.Xml.Linq;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Tests.Charts;

public sealed class ChartTests
{
    [Fact]
    public void Labels_stay_text()
    {
        const string Label = "<b>刀具 😀</b> & x_{1}";

        var svg = XElement.Parse(new Chart(Label + "\u0001", "x", "y").Points(Label, [(0, 1), (1, double.NaN), (2, 3)]).Level(Label, 50).ToSvg());

        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName == "b");
        Assert.Equal(3, Texts(svg).Count(text => text.Replace("\u200B", "").Trim() == Label));
    }

    [Fact]
    public void The_axis_reaches_a_level_far_above_the_data() =>
        Assert.Contains("40", Texts(XElement.Parse(new Chart("t", "x", "y").Line(null, [(0, 1), (2, 3)]).Level("limit", 50).ToSvg())));

    [Fact]
    public void Two_charts_in_a_page_share_no_id()
    {
        static List<string> Ids(double top) =>
            [.. XElement.Parse(new Chart("t", "x", "y").Band("b", [(0, 0, 1), (1, 0, top)]).ToSvg()).Descendants().Attributes("id").Select(id => id.Value)];

        Assert.NotEmpty(Ids(2));
        Assert.Empty(Ids(2).Intersect(Ids(3000)));
    }

    private static IEnumerable<string> Texts(XElement svg) =>
        svg.Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value);
}
