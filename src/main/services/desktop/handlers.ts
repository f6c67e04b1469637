import type { Method, Request, Responses } from '../../../contract/ipc';

export type Handlers<Names extends Method = Method> = {
  [Name in Names]: (request: Request<Name>) => Responses[Name] | Promise<Responses[Name]>;
};

export const IMAGE_EXTENSIONS = ['nii', 'gz', 'img', 'hdr'];
export const TABLE_EXTENSIONS = ['csv', 'tsv', 'txt', 'xlsx'];
