using DigitalTwin.Core;
using Microsoft.Net.Http.Headers;

namespace DigitalTwin.Worker.Board;

/// <summary>The board's page, scripts and styles, which are built into the program.</summary>
internal static class PageFiles
{
    private const string Folder = "board/";

    private static readonly Dictionary<string, IResult> Files = typeof(PageFiles).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        .ToDictionary(name => name[Folder.Length..], Load);

    public static IResult? Find(string name) => Files.GetValueOrDefault(name);

    private static IResult Load(string name)
    {
        using var stream = typeof(PageFiles).Assembly.GetManifestResourceStream(name)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        var type = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".js" => "text/javascript",
            ".svg" => "image/svg+xml",
            _ => "text/plain",
        };
        return Results.Bytes(content, $"{type}; charset=utf-8", entityTag: new EntityTagHeaderValue($"\"{StableHash.Of(content):x}\""));
    }
}
