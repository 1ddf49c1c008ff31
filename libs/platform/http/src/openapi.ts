import { ModulesContainer } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import * as z from 'zod';
import { errorSchema } from './errors.js';

/**
 * Serves an app's OpenAPI document and Swagger UI. The generator is imported here, so that only the services with an
 * API load it.
 */
export async function serveOpenApi(app: NestFastifyApplication, version: string): Promise<void> {
  const { DocumentBuilder, SwaggerModule } = await import('@nestjs/swagger');
  declareParameters(app);
  const base = new DocumentBuilder()
    .setTitle('RegData')
    .setDescription(
      'Words, restrictions and industry relevance of the US Code of Federal Regulations, by year. A cluster also takes volumes and rules.',
    )
    .setVersion(version)
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'opaque' })
    .build();
  const document = SwaggerModule.createDocument(app, base, {
    operationIdFactory: (_controller, method) => method,
  });
  const fault = {
    description:
      '400 a bad parameter; 401 no token; 404 an unknown id; 413 too large; 422 a file that cannot be used; 503 a passing fault',
    content: {
      'application/json': { schema: z.toJSONSchema(errorSchema, { target: 'openapi-3.0' }) as object },
    },
  };
  document.paths = Object.fromEntries(
    Object.entries(document.paths).filter(([path]) => path.startsWith('/v1/')),
  );
  for (const { get, post } of Object.values(document.paths)) {
    if (post) post.security = [{ bearer: [] }];
    for (const operation of [get, post]) if (operation) operation.responses['default'] = fault;
  }
  SwaggerModule.setup('docs', app, document, {
    jsonDocumentUrl: '/openapi.json',
    raw: ['json'],
    customSiteTitle: 'RegData API',
    customCss: '.swagger-ui .topbar { display: none }',
    // By default Swagger UI sends the document's URL to an external validator.
    swaggerOptions: { validatorUrl: null },
  });
}

/**
 * Gives each route method placeholder parameter types. The generator skips a method with none, and esbuild does not
 * emit them. The schemas supply the real types.
 */
function declareParameters(app: NestFastifyApplication): void {
  for (const { controllers } of app.get(ModulesContainer).values()) {
    for (const { instance } of controllers.values()) {
      const prototype = Object.getPrototypeOf(instance) as Record<string, () => unknown>;
      for (const method of Object.getOwnPropertyNames(prototype))
        Reflect.defineMetadata(
          'design:paramtypes',
          Array.from({ length: prototype[method]!.length }, () => Object),
          prototype,
          method,
        );
    }
  }
}
