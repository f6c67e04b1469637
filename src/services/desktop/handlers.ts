import type { Method, Request, Responses } from '../../contract/window/ipc';

export type Handlers<Names extends Method = Method> = {
  [Name in Names]: (request: Request<Name>) => Responses[Name] | Promise<Responses[Name]>;
};

export { IMAGE_EXTENSIONS } from '../../core/formats/image-names';
export const TABLE_EXTENSIONS = ['csv', 'tsv', 'txt', 'xlsx', 'fsgd', 'mat'];
