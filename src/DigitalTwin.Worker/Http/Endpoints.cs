namespace DigitalTwin.Worker.Http;

/// <summary>Maps routes. The framework's own binding is not used, since it compiles code for each route when the worker starts.</summary>
internal static class Endpoints
{
    public static readonly string[] Reads = [HttpMethods.Get, HttpMethods.Head];

    public static bool IsRead(HttpRequest request) => Reads.Contains(request.Method);

    public static IEndpointConventionBuilder MapRead(this IEndpointRouteBuilder web, string path, Func<HttpRequest, IResult> answer) =>
        web.MapRead(path, request => Task.FromResult(answer(request)));

    public static IEndpointConventionBuilder MapRead(this IEndpointRouteBuilder web, string path, Func<HttpRequest, Task<IResult>> answer) =>
        web.MapMethods(path, Reads, Execute(answer));

    public static IEndpointConventionBuilder Map(this IEndpointRouteBuilder web, string method, string path, Func<HttpRequest, Task<IResult>> answer) =>
        web.MapMethods(path, [method], Execute(answer));

    private static RequestDelegate Execute(Func<HttpRequest, Task<IResult>> answer) =>
        async context => await (await answer(context.Request)).ExecuteAsync(context);
}
