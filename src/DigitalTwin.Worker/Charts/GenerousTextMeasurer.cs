using OxyPlot;

namespace DigitalTwin.Worker.Charts;

/// <summary>OxyPlot clips a legend to the width that it measured, and its own measure is narrower than a browser's text.</summary>
internal sealed class GenerousTextMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
{
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        var height = base.MeasureText("Ag", fontFamily, fontSize, fontWeight).Height;
        var ems = (text ?? "").Sum(letter => letter >= '\u2E80' || letter is 'm' or 'w' or 'M' or 'W' or '%' ? 1 : char.IsUpper(letter) ? 0.78 : 0.58);
        return new OxySize(ems * fontSize, height);
    }
}
