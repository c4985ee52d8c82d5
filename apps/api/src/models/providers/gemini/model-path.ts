/** The model is part of the path, so it is escaped: it must not be able to name another endpoint. */
export const modelPath = (model: string, method: string) =>
  `/v1beta/models/${encodeURIComponent(model)}:${method}`;
