using DigitalTwin.Core;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Http;

/// <summary>Maps routes and reads requests. The framework's own binding is not used, since it compiles code for each route when the worker starts.</summary>
internal static class Endpoints
{
    public static readonly string[] Reads = [HttpMethods.Get, HttpMethods.Head];

    private const int ChunkBytes = 4096;

    public static bool IsRead(HttpRequest request) => Reads.Contains(request.Method);

    public static IEndpointConventionBuilder MapRead(this IEndpointRouteBuilder web, string path, Func<HttpRequest, IResult> answer) =>
        web.MapRead(path, request => Task.FromResult(answer(request)));

    public static IEndpointConventionBuilder MapRead(this IEndpointRouteBuilder web, string path, Func<HttpRequest, Task<IResult>> answer) =>
        web.MapMethods(path, Reads, Execute(answer));

    public static IEndpointConventionBuilder Map(this IEndpointRouteBuilder web, string method, string path, Func<HttpRequest, Task<IResult>> answer) =>
        web.MapMethods(path, [method], Execute(answer));

    /// <summary>The board's own routes have the id in the query, because a browser would take the ids "." and ".." out of a path.</summary>
    public static string Id(this HttpRequest request) => (string?)request.RouteValues["id"] ?? $"{request.Query["id"]}";

    public static Machine Require(this MachineDirectory machines, string id) =>
        machines.Find(id) ?? throw new BadHttpRequestException($"There is no machine {Spelling.Quote(id)}.", StatusCodes.Status404NotFound);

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

    private static RequestDelegate Execute(Func<HttpRequest, Task<IResult>> answer) =>
        async context => await (await answer(context.Request)).ExecuteAsync(context);
}
