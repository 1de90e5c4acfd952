namespace DigitalTwin.Worker.Http;

internal static class Answers
{
    public static IResult Json(object body, int statusCode = StatusCodes.Status200OK) => Results.Json(body, Core.Json.Output, statusCode: statusCode);

    public static IResult Error(int statusCode, string error) => Json(new { Error = error }, statusCode);
}
