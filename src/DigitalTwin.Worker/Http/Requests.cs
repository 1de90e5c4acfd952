using System.Globalization;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Http;

/// <summary>Reads the parts of a request. What is wrong with one is thrown, with its status, for <see cref="RequestGuard"/> to answer.</summary>
internal static class Requests
{
    private const int ChunkBytes = 4096;

    /// <summary>The board's own routes have the id in the query, because a browser would take the ids "." and ".." out of a path.</summary>
    public static string Id(this HttpRequest request) => (string?)request.RouteValues["id"] ?? $"{request.Query["id"]}";

    public static Machine Require(this MachineDirectory machines, string id) =>
        machines.Find(id) ?? throw new BadHttpRequestException($"There is no machine {Spelling.Quote(id)}.", StatusCodes.Status404NotFound);

    public static WorkOrder Require(this OrderTable orders, string id) =>
        orders.Find(id) ?? throw new BadHttpRequestException($"There is no work order {Spelling.Quote(id)}.", StatusCodes.Status404NotFound);

    public static int Count(this IQueryCollection query, string key, int otherwise, int most = int.MaxValue) => !query.TryGetValue(key, out var text)
        ? otherwise
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count <= most ? count
        : throw new BadHttpRequestException($"{key} must be a whole number from 0 to {most}, not {Spelling.Quote($"{text}")}.");

    public static async Task<byte[]> ReadBodyAsync(this HttpRequest request, int largestBytes)
    {
        using var body = new MemoryStream();
        var chunk = new byte[ChunkBytes];
        while (Math.Max(request.ContentLength ?? 0, body.Length) <= largestBytes)
        {
            var read = await request.Body.ReadAsync(chunk, request.HttpContext.RequestAborted);
            if (read == 0)
            {
                return body.ToArray();
            }

            body.Write(chunk, 0, read);
        }

        throw new BadHttpRequestException($"The body is larger than the {largestBytes / 1024} kB that it may have.", StatusCodes.Status413PayloadTooLarge);
    }
}
