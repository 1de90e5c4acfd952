using System.Text.RegularExpressions;

namespace DigitalTwin.IntegrationTests.Manual;

/// <summary>The README or a page of the docs, and the examples on it.</summary>
internal sealed partial record ManualPage(string Name, string Text)
{
    public static IEnumerable<ManualPage> All => Directory.GetFiles(Repository.File("docs"), "*.md", SearchOption.AllDirectories)
        .Select(page => Path.GetRelativePath(Repository.File("."), page).Replace('\\', '/'))
        .Append("README.md")
        .Order(StringComparer.Ordinal)
        .Select(Read);

    /// <summary>The text between backticks, outside the blocks.</summary>
    public IEnumerable<string> Spans => Span().Matches(Block().Replace(Text, "")).Select(span => span.Groups[1].Value);

    public static ManualPage Read(string name) => new(name, File.ReadAllText(Repository.File(name)));

    /// <param name="language">Empty for the blocks that name none.</param>
    public IEnumerable<string> Blocks(string language) =>
        Block().Matches(Text).Where(block => block.Groups[1].Value == language).Select(block => block.Groups[2].Value);

    /// <summary>Each use of a program, in a block or in a sentence.</summary>
    public IEnumerable<string> Commands(string program) => Blocks("sh").Concat(Blocks(""))
        .SelectMany(block => block.Replace("\\\n", " ", StringComparison.Ordinal).Split('\n'))
        .Concat(Spans)
        .Where(line => line.StartsWith($"{program} ", StringComparison.Ordinal));

    [GeneratedRegex("^```(\\w*)\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Block();

    [GeneratedRegex("`([^`\n]+)`")]
    private static partial Regex Span();
}
