using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Http.Access;
using DigitalTwin.Worker.Pipeline;

namespace DigitalTwin.Worker.Http;

/// <summary>Every input message, by POST. Nothing else over HTTP changes a twin.</summary>
internal sealed class MessageRoutes(LiveConfiguration configuration, MessageDesk desk) : IRoutes
{
    private static readonly string[] Paths = ["/api/machines/{id}/{kind}", "/api/board/machine/{kind}"];

    public void Map(IEndpointRouteBuilder web)
    {
        foreach (var path in Paths)
        {
            web.Map(HttpMethods.Post, path, SubmitAsync).RequireAuthorization(Rights.Write).RequireRateLimiting(Limits.Messages);
        }
    }

    private async Task<IResult> SubmitAsync(HttpRequest request)
    {
        var (machine, context) = (configuration.Machines.Require(request.Id()), request.HttpContext);
        var payload = await request.ReadBodyAsync(configuration.Current.Events.MaxPayloadKilobytes * 1024);
        var receipt = await desk.SubmitAsync(machine, (string)request.RouteValues["kind"]!, payload, context.User.Name()!, context.RequestAborted);
        return receipt.Refusal is { } reason
            ? Answers.Error(StatusCodes.Status400BadRequest, reason)
            : Answers.Json(new { receipt.Id }, StatusCodes.Status202Accepted);
    }
}
